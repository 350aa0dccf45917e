// An equation for one field as a linear system.
#pragma once

#include <vector>

#include "fem/assembly/tables.hpp"
#include "fem/solvers/petsc.hpp"

namespace nsverify::detail {

/// The matrix K of an operator, for the velocities or pressures that vanish where they are prescribed.
/// Prescribed values stay in the vectors as zeros, with rows and columns of the identity.
class LinearSystem {
 public:
  /// Some of a matrix's entries, and a factor on them.
  using Part = std::pair<double, const Numbers*>;

  /// `fixed` is by local node and component. A derived system's `more_rows` follow the field's.
  LinearSystem(const Tables& tables, const ScalarSpace& space, int components, std::vector<bool> fixed,
               int more_rows = 0);
  virtual ~LinearSystem() = default;

  /// The operator must outlive its use here.
  void set(const Operator& form);

  const Tables& tables() const { return tables_; }
  const ScalarSpace& space() const { return space_; }
  /// With its scalar matrix, and at most one coupling.
  const Operator& form() const { return *form_; }
  /// Whether its products need no entries, which are then assembled only if they are asked for.
  bool is_matrix_free() const { return matrix_free_; }
  const std::vector<bool>& fixed() const { return fixed_; }
  /// The local nodes whose components are all prescribed.
  const std::vector<bool>& fixed_nodes() const { return fixed_nodes_; }
  MPI_Comm ranks() const { return tables_.ranks; }
  int field_size() const { return components_ * space_.layout().owned(); }
  int size() const { return size_; }

  /// The function, with zeros at all but the fixed nodes. What a slip wall prescribes is zero.
  Numbers prescribed_part(const Numbers& values) const;

  /// `given` is such a part.
  Numbers right_hand_side(const Numbers& load, const Numbers& given) const;

  /// Clears the prescribed rows. Where constants solve the homogeneous problem, it takes the load's mean
  /// away. K is then singular, but the system has solutions, and Krylov methods find one.
  virtual void make_solvable(Numbers& rhs) const;
  void clear_fixed(double* values) const;

  /// From a function to a solver's vector, and back. A free constant leaves the function with mean zero.
  Numbers pack(const Numbers& values) const;
  Numbers unpack(const Numbers& x, const Numbers& given) const;

  /// y = K x, where x is zero at the prescribed values.
  virtual void apply(const double* x, double* y) const;
  Numbers residual(const Numbers& rhs, const Numbers& x) const;
  double norm(const Numbers& x) const;

  /// On the rows after the field's.
  virtual double continuity_weight() const { return 1; }
  /// The norm of a residual with that weight.
  double balanced_norm(const Numbers& residual) const;

  /// The Euclidean norm of the field's values.
  double field_norm(const Numbers& x) const { return weighted_norm(x, 1, 0); }

  /// What a relative tolerance on the balanced residual at x refers to: the size of the right-hand side.
  virtual double size_of_load(const Numbers& rhs, const Numbers& /*x*/) const { return balanced_norm(rhs); }

  /// A residual below this leaves a relative error below 1e-9 in the field, even where the matrix is weakest:
  /// in smooth, divergence-free functions. A relative residual does not ensure that if one term, such as
  /// grad-div, is far larger than the mass and the stiffness.
  double harmless_residual(const Numbers& x) const;

  /// The norm of the residual that round-off alone may leave at x: the balanced one, or the Euclidean.
  double round_off(const Numbers& x, bool balanced = true) const;
  /// Roundings that repeat from cell to cell may stall an iteration at up to so many times that.
  static constexpr double stall_over_round_off = 30;

  /// K for a factorisation. A free constant gets one diagonal entry, which makes the matrix regular and
  /// leaves its solutions solutions of K.
  virtual void list_entries(MatrixEntries& entries) const;

  /// The diagonal, or what stands for it.
  virtual Numbers pivots() const;

  /// All that can differ between two of its matrices.
  virtual std::vector<Part> parts() const;

  /// The same for matrices whose entries lie in the same places, as those of one solver must.
  virtual int structure() const { return form_->couplings.empty() ? 0 : 1; }

 protected:
  /// An entry in the column of a fixed node.
  struct BoundaryEntry {
    int row;
    int column;
    int position;
  };
  std::vector<BoundaryEntry> boundary_entries(const Pattern& pattern) const;

  /// The sizes of the entries in the field's columns, and in the others.
  virtual std::pair<double, double> column_sizes(bool /*balanced*/) const { return {largest_entry_, 0}; }

  bool is_fixed(int node, int component) const { return fixed_[node * components_ + component]; }
  double largest_entry() const { return largest_entry_; }
  int first_row() const { return first_row_; }
  int row_of(int node, int component) const { return rows_[node] + component; }

  /// x with its ghosts, until the next call.
  const double* with_ghosts(const double* x) const;
  void multiply_field(const double* field, double* y) const;

 private:
  double entry(int position, int component, int other) const;
  bool constants_are_free() const;
  void add_boundary_product(const Numbers& given, Numbers& sum) const;
  double weighted_norm(const Numbers& x, double of_field, double of_rest) const;

  const Tables& tables_;
  const ScalarSpace& space_;
  int components_;
  int size_;
  std::vector<bool> fixed_;
  std::vector<bool> fixed_nodes_;
  std::vector<int> fixed_values_;    // owned
  std::vector<int> at_fixed_nodes_;  // local values
  std::vector<BoundaryEntry> boundary_entries_;
  int first_row_;
  std::vector<int> rows_;
  bool may_be_singular_;
  const Operator* form_ = nullptr;
  bool matrix_free_ = false;
  Operator merged_{};
  double largest_entry_ = 0;
  bool singular_ = false;
  mutable Numbers scratch_;
};

}  // namespace nsverify::detail
