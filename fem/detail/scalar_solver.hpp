#pragma once

#include <vector>

#include "fem/detail/assembled_matrix.hpp"
#include "fem/detail/layout.hpp"

namespace nsverify::detail {

class RoughFactors;

/// Makes `inverse` an LU factorisation without pivoting.
void choose_factors(PC inverse, MPI_Comm ranks);

/// Throws Breakdown if the matrix is singular.
void set_up(PC inverse, Mat matrix);

/// Inverts a matrix on a scalar space, exactly or roughly.
class ScalarSolver {
 public:
  enum class Method {
    factors,        ///< LU
    rough_factors,  ///< faster on one rank, but linear only to single precision: for a flexible Krylov method
    multigrid,      ///< one V-cycle
    sweep           ///< symmetric Gauss-Seidel
  };

  /// The rows and columns of `fixed` nodes, in local numbers, become the identity's.
  ScalarSolver(const Layout& layout, Method method, std::vector<bool> fixed = {});

  /// The pattern must be the same every time.
  void set(const Pattern& pattern, const Numbers& values);

  /// On the owned values, for each of the interleaved components.
  void solve(const double* rhs, double* x, int components = 1);

 private:
  const Layout& layout_;
  Method method_;
  std::vector<bool> fixed_;
  AssembledMatrix matrix_;
  std::vector<int> rows_;
  std::shared_ptr<RoughFactors> rough_;
  OwnedPc inverse_;
  Numbers in_;
  Numbers out_;
  OwnedVec in_view_;
  OwnedVec out_view_;
};

}  // namespace nsverify::detail
