// The sparse LU factors of lu/ as a solver for a scalar block.
#pragma once

#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::detail {

/// The bits in which an entry of the factors is stored: 16, 32 or 64.
enum class TilePrecision { packed, single, full };

/// As what is negligible, it leaves the factors complete.
constexpr double below_round_off = 1e-18;

/// `numbers` are the global ones of the local rows, of which the first are `owned`. Entries of the factors
/// are dropped if they are `negligible` beside a diagonal of ones.
std::unique_ptr<ScalarSolver> tiled_factors(TilePrecision precision, MPI_Comm ranks, int owned,
                                            std::vector<int> numbers, std::vector<bool> fixed,
                                            double negligible);

}  // namespace nsverify::detail
