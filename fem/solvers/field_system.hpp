// An equation for one field as a linear system.
#pragma once

#include "fem/solvers/linear_system.hpp"

namespace nsverify::detail {

/// The matrix of an operator, for the functions that vanish where they are prescribed.
class FieldSystem : public LinearSystem {
 public:
  /// `fixed` is by local node and component. A derived system's `more_rows` follow the field's.
  FieldSystem(const Tables& tables, const ScalarSpace& space, int components, std::vector<bool> fixed,
              int more_rows = 0);

  /// The operator must outlive its use here.
  void set(const Operator& form);

  /// Gives this rank's rows their places in a larger matrix, for `list_entries`. All ranks must call it.
  virtual void number_rows(int first_of_field, int first_of_pressure);

  const ScalarSpace& space() const { return space_; }
  int components() const { return components_; }
  const std::vector<bool>& fixed() const { return fixed_; }
  bool is_fixed(int node, int component) const { return fixed_[node * components_ + component]; }
  int row_of(int node, int component) const { return rows_[node] + component; }

  /// The local nodes whose components are all prescribed.
  const std::vector<bool>& fixed_nodes() const { return fixed_nodes_; }

  /// Whether any rank has a prescribed value.
  bool is_constrained() const { return is_constrained_; }

  /// The function, with zeros at all but the fixed nodes. What a slip wall prescribes is zero.
  Numbers prescribed_part(const Numbers& values) const;

  /// `given` is such a part.
  Numbers right_hand_side(const Numbers& load, const Numbers& given) const;

  /// These convert a function to a solver's vector, and back. A free constant is set to give mean zero.
  Numbers pack(const Numbers& values) const;
  Numbers unpack(const Numbers& x, const Numbers& given) const;

  const Operator& form() const override { return *form_; }
  bool is_matrix_free() const override { return matrix_free_; }
  void make_solvable(Numbers& rhs) const override;
  void clear_fixed(double* values) const final;
  void apply(const double* x, double* y) const override;
  double harmless_residual(const Numbers& x) const override;
  std::pair<double, double> column_sizes(bool /*balanced*/) const override { return {largest_entry_, 0}; }
  void list_entries(MatrixEntries& entries) const override;
  Numbers pivots() const override;
  std::vector<Part> parts() const override;
  unsigned structure() const override {
    return structure_of(form_->across_faces, form_->couplings.empty() ? 1 : 2);
  }

 protected:
  /// An entry in the column of a fixed node.
  struct BoundaryEntry {
    int row;
    int column;
    int position;
  };
  std::vector<BoundaryEntry> boundary_entries(const Pattern& pattern) const;

  double largest_entry() const { return largest_entry_; }
  int first_row() const { return first_row_; }

  /// x with its ghosts, until the next call.
  const double* with_ghosts(const double* x) const;
  void multiply_field(const double* field, double* y) const;

 private:
  double entry(int position, int component, int other) const;
  bool constants_are_free() const;
  void add_boundary_product(const Numbers& given, Numbers& sum) const;

  const ScalarSpace& space_;
  int components_;
  std::vector<bool> fixed_;
  std::vector<bool> fixed_nodes_;
  std::vector<int> fixed_values_;    // owned
  std::vector<int> at_fixed_nodes_;  // local values
  std::vector<BoundaryEntry> boundary_entries_;
  int first_row_ = 0;
  std::vector<int> rows_;
  bool is_constrained_;
  bool may_be_singular_;
  const Operator* form_ = nullptr;
  bool matrix_free_ = false;
  Operator merged_{};
  double largest_entry_ = 0;
  bool singular_ = false;
  mutable Numbers scratch_;
};

}  // namespace nsverify::detail
