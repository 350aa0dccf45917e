// Solvers for one scalar block.
#pragma once

#include <memory>
#include <vector>

#include "fem/mesh/layout.hpp"

namespace nsverify::detail {

/// Inverts a matrix on a scalar space, exactly or roughly.
class ScalarSolver {
 public:
  enum class Method {
    factors,        ///< LU
    definite,       ///< LU, for a matrix that is symmetric and definite
    incomplete_lu,  ///< linear only to single precision: for a flexible Krylov method
    multigrid,      ///< one V-cycle
  };

  /// The rows and columns of `fixed` nodes, in local numbers, become the identity's. A matrix that couples
  /// components has `rows_per_node` consecutive rows for each node, and `fixed` is by row.
  static std::unique_ptr<ScalarSolver> make(const Layout& layout, Method method, std::vector<bool> fixed = {},
                                            int rows_per_node = 1);

  /// With the factors of a matrix that is symmetric and definite, such as the mass.
  static std::unique_ptr<ScalarSolver> factor(const Layout& layout, const Pattern& pattern,
                                              const Numbers& values);

  /// Past so many ranks, the rows between them are too many for each to factor, as the tiled factors do.
  static constexpr int most_ranks_for_tiles = 8;

  virtual ~ScalarSolver() = default;

  /// The pattern must be the same every time. Rows of ghost nodes are added to their owners'.
  virtual void set(const Pattern& pattern, const Numbers& values) = 0;

  /// On the owned values, for each of up to three interleaved components.
  virtual void solve(const double* rhs, double* x, int components) = 0;

  /// Returns the solution as a function, with its ghost values.
  Numbers solution(const Layout& layout, const Numbers& load, int components) {
    Numbers values(components * layout.local());
    solve(load.data(), values.data(), components);
    layout.update_ghosts(values.data(), components);
    return values;
  }

  /// The size of its factors, which a solve reads once, or 0 if that is not known.
  virtual double factor_bytes() const { return 0; }
};

}  // namespace nsverify::detail
