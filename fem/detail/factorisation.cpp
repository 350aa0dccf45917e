#include "fem/detail/factorisation.hpp"

#include <cmath>

namespace nsverify::detail {
namespace {

// MUMPS's controls and codes, from its manual.
constexpr int ordering_control = 7;
constexpr int approximate_minimum_fill = 2;
constexpr int pord = 4;
constexpr int extra_workspace_control = 14;
constexpr int singular = -10;

constexpr int max_workspace_percent = 20000;

}  // namespace

void Factorisation::analyse(Mat matrix, const MatFactorInfo& options) {
  PetscInt rows = 0;
  MatInfo counts;
  check(MatGetSize(matrix, &rows, nullptr));
  check(MatGetInfo(matrix, MAT_GLOBAL_SUM, &counts));
  check(MatGetFactor(matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, factors_.receive()));
  // MUMPS's own choice, Scotch, is seeded at random. PORD fails on a dense graph, as of a tiny mesh.
  const bool sparse = counts.nz_used < 0.02 * rows * rows;
  check(MatMumpsSetIcntl(factors_, ordering_control, sparse ? pord : approximate_minimum_fill));
  check(MatMumpsSetIcntl(factors_, extra_workspace_control, extra_workspace_percent_));
  check(MatLUFactorSymbolic(factors_, matrix, nullptr, nullptr, &options));
}

void Factorisation::factor(Mat matrix) {
  MatFactorInfo options;
  check(MatFactorInfoInitialize(&options));
  while (true) {
    if (factors_ == nullptr) analyse(matrix, options);
    PetscInt status = 0;
    check(MatLUFactorNumeric(factors_, matrix, &options));
    check(MatMumpsGetInfog(factors_, 1, &status));
    if (status >= 0) return;
    factors_ = {};  // after a failure PETSc does not call MUMPS again
    if (status == singular) throw Breakdown("met a singular matrix");
    // Pivoting on the zero block may need more room than the analysis foresaw.
    extra_workspace_percent_ *= 4;
    if (extra_workspace_percent_ > max_workspace_percent) throw std::bad_alloc();
  }
}

void Factorisation::solve(const double* rhs, double* x) const {
  PetscInt rows = 0;
  MPI_Comm ranks = MPI_COMM_NULL;
  check(MatGetLocalSize(factors_, &rows, nullptr));
  check(PetscObjectGetComm(reinterpret_cast<PetscObject>(Mat{factors_}), &ranks));
  check(MatSolve(factors_, view_as_vec(ranks, std::span(rhs, rows)), view_as_vec(ranks, std::span(x, rows))));
}

double Factorisation::bytes(const SpaceSize& size) {
  // Nested dissection fills n log n entries in the plane and n^(4/3) in space.
  const double n = size.dofs;
  return 80 * size.dimension * size.entries +
         (size.dimension == 2 ? 200 * n * std::log2(n) : 500 * std::pow(n, 4.0 / 3));
}

}  // namespace nsverify::detail
