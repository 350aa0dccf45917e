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

}  // namespace

void Factorisation::factor(Mat matrix) {
  MatFactorInfo options;
  check(MatFactorInfoInitialize(&options));
  if (factors_ == nullptr) {
    PetscInt rows = 0;
    MatInfo counts;
    check(MatGetSize(matrix, &rows, nullptr));
    check(MatGetInfo(matrix, MAT_GLOBAL_SUM, &counts));
    check(MatGetFactor(matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, factors_.receive()));
    // MUMPS's own choice, Scotch, is seeded at random. PORD fails on a dense graph, as of a tiny mesh.
    const bool sparse = counts.nz_used < 0.02 * rows * rows;
    check(MatMumpsSetIcntl(factors_, ordering_control, sparse ? pord : approximate_minimum_fill));
    check(MatLUFactorSymbolic(factors_, matrix, nullptr, nullptr, &options));
  }
  // Pivoting on the zero block may need more room than the analysis foresaw.
  for (const int percent : {40, 200, 1000}) {
    PetscInt status = 0;
    check(MatMumpsGetIcntl(factors_, extra_workspace_control, &status));
    check(MatMumpsSetIcntl(factors_, extra_workspace_control, std::max(status, percent)));
    check(MatFactorClearError(factors_));
    check(MatLUFactorNumeric(factors_, matrix, &options));
    check(MatMumpsGetInfog(factors_, 1, &status));
    if (status >= 0) return;
    if (status == singular) throw Breakdown("met a singular matrix");
  }
  throw Breakdown("ran out of memory in the factorisation");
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
