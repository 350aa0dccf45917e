// What solvers and preconditioners ask of a linear system.
#pragma once

#include <vector>

#include "fem/assembly/tables.hpp"
#include "fem/solvers/petsc.hpp"

namespace nsverify::detail {

/// A matrix K. A rank's unknowns are the values of its fields, and then the pressures that constrain them.
/// Prescribed values stay in the vectors as zeros, with rows and columns of the identity.
class LinearSystem {
 public:
  /// Some of a matrix's entries, and a factor on them.
  using Part = std::pair<double, const Numbers*>;

  LinearSystem(const Tables& tables, int field_size, int size)
      : tables_(tables), field_size_(field_size), size_(size) {}
  virtual ~LinearSystem() = default;

  const Tables& tables() const { return tables_; }
  MPI_Comm ranks() const { return tables_.ranks; }
  int field_size() const { return field_size_; }
  int size() const { return size_; }

  /// The first field's operator, with its scalar matrix and at most one coupling.
  virtual const Operator& form() const = 0;

  /// Whether its products need no entries, which are then assembled only if they are asked for.
  virtual bool is_matrix_free() const { return false; }

  /// Whether its matrix will never change, so that complete factors pay.
  virtual bool is_constant() const { return false; }

  /// Clears the prescribed rows. Where constants solve the homogeneous problem, it takes the load's mean
  /// away. K is then singular, but the system has solutions, and Krylov methods find one.
  virtual void make_solvable(Numbers& rhs) const = 0;
  virtual void clear_fixed(double* values) const = 0;

  /// From a correction's pressures. Bent cells leave a free constant a trace in the matrix, by which a Krylov
  /// method would lower its residual with a huge constant, and so spoil the solution.
  virtual void remove_free_constants(double* /*correction*/) const {}

  /// y = K x, where x is zero at the prescribed values.
  virtual void apply(const double* x, double* y) const = 0;
  Numbers residual(const Numbers& rhs, const Numbers& x) const;
  double norm(const Numbers& x) const;

  /// The weight of the rows that follow those of the fields.
  virtual double continuity_weight() const { return 1; }

  /// The norm of a residual with that weight.
  double balanced_norm(const Numbers& residual) const {
    return weighted_norm(residual, 1, continuity_weight());
  }

  /// The Euclidean norm of the fields' values.
  double field_norm(const Numbers& x) const { return weighted_norm(x, 1, 0); }

  /// What a relative tolerance on the balanced residual at x refers to: the size of the right-hand side.
  virtual double size_of_load(const Numbers& rhs, const Numbers& /*x*/) const { return balanced_norm(rhs); }

  /// A residual below this leaves a relative error below 1e-9 in the fields, even where the matrix is
  /// weakest: in smooth, divergence-free functions. A relative residual does not ensure that if one term,
  /// such as grad-div, is far larger than the mass and the stiffness.
  virtual double harmless_residual(const Numbers& x) const = 0;

  /// The sizes of the entries in the fields' columns, and in the others.
  virtual std::pair<double, double> column_sizes(bool balanced) const = 0;

  /// The norm of the residual that round-off alone may leave at x: the balanced one, or the Euclidean.
  double round_off(const Numbers& x, bool balanced = true) const;

  /// Roundings that repeat from cell to cell may stall an iteration at up to so many times that.
  static constexpr double stall_over_round_off = 30;

  /// K for a factorisation. A free constant gets one diagonal entry, which makes the matrix regular and
  /// leaves its solutions solutions of K.
  virtual void list_entries(MatrixEntries& entries) const = 0;

  /// The diagonal, or what stands for it.
  virtual Numbers pivots() const = 0;

  /// All that can differ between two of its matrices.
  virtual std::vector<Part> parts() const = 0;

  /// It is equal for matrices whose entries lie in the same places, as those of one solver must.
  virtual unsigned structure() const = 0;

 private:
  double weighted_norm(const Numbers& x, double of_field, double of_rest) const;

  const Tables& tables_;
  int field_size_;
  int size_;
};

}  // namespace nsverify::detail
