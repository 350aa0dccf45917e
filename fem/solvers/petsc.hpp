// All that the project asks of PETSc. The module in fem/solvers/petsc/ does it. Vectors are one rank's part.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "fem/basics/communication.hpp"
#include "fem/basics/numbers.hpp"

namespace nsverify::detail {

/// A square matrix in global numbers. The entries must come in the same order every time. Equal places add
/// up.
struct MatrixEntries {
  bool with_places;
  std::vector<int> rows{};
  std::vector<int> columns{};
  Numbers values{};
  bool drops_zeros = false;  ///< only for a matrix that is listed once

  void add(int row, int column, double value) {
    if (drops_zeros && value == 0) return;
    values.push_back(value);
    if (!with_places) return;
    rows.push_back(row);
    columns.push_back(column);
  }
};

/// The exact or rough inverse of a matrix whose values change while its pattern stays.
class MatrixInverse {
 public:
  enum class Method {
    pivoted_lu,     ///< by MUMPS
    lu,             ///< without pivoting
    incomplete_lu,  ///< without fill, of each rank's own block
    multigrid       ///< one V-cycle of BoomerAMG
  };

  virtual ~MatrixInverse() = default;

  /// Throws Breakdown if the matrix is singular.
  virtual void set(const std::function<void(MatrixEntries&)>& list_entries) = 0;
  virtual void solve(const double* rhs, double* x) const = 0;
};

struct KrylovGoal {
  double residual;  ///< absolute
  int max_iterations;
};

/// Preconditioned from the right, and started from zero.
class KrylovMethod {
 public:
  enum class Type { cgs, bicgstab, gmres };
  enum class End { reached, iteration_limit, diverged, broke_down, stalled };

  struct Callbacks {
    std::function<void(const double*, double*)> multiply;
    std::function<void(const double*, double*)> precondition;
    /// Returns whether the method has stalled, and is to stop.
    std::function<bool(int iteration, double residual)> monitor = [](int, double) { return false; };
  };

  struct Result {
    End end;
    int iterations;
  };

  virtual ~KrylovMethod() = default;
  virtual Result iterate(const Callbacks& callbacks, const Numbers& rhs, Numbers& x,
                         const KrylovGoal& goal) = 0;

  /// For a new GMRES: the ratio of the Hessenberg matrix's extreme singular values after a solve.
  virtual double condition_number(const Callbacks& callbacks, const Numbers& rhs, const KrylovGoal& goal) = 0;
};

/// MPI must be running.
struct Petsc {
  std::unique_ptr<MatrixInverse> (*inverse)(MatrixInverse::Method, MPI_Comm ranks, int owned_rows);
  std::unique_ptr<KrylovMethod> (*krylov)(KrylovMethod::Type, int restart, MPI_Comm ranks, int owned_rows);
};
extern "C" const Petsc nsverify_petsc;

/// Loads the module, and starts MPI.
const Petsc& petsc();

/// Loads the module without starting PETSc, so that processes forked later need not load it.
const Petsc& load_petsc();

}  // namespace nsverify::detail
