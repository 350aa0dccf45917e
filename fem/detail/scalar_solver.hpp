#pragma once

#include <vector>

#include "fem/detail/assembled_matrix.hpp"
#include "fem/detail/layout.hpp"

namespace nsverify::detail {

/// Inverts a matrix on a scalar space, exactly or roughly. It is a linear map either way, as a Krylov
/// method needs of its preconditioner.
class ScalarSolver {
 public:
  enum class Method { factors, multigrid, sweep };  ///< LU, one V-cycle, or symmetric Gauss-Seidel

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
  OwnedPc inverse_;
  Numbers in_;
  Numbers out_;
  OwnedVec in_view_;
  OwnedVec out_view_;
};

}  // namespace nsverify::detail
