// The complete LU factors of a matrix that never changes.
#pragma once

#include "fem/solvers/linear_system.hpp"

namespace nsverify::detail {

/// On one rank they are tiled, if they are accurate without pivoting. Otherwise they are MUMPS's. Throws
/// Breakdown if the matrix is singular.
std::unique_ptr<MatrixInverse> complete_factors(const LinearSystem& system);

}  // namespace nsverify::detail
