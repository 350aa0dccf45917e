#include "fem/solvers/scalar_solver.hpp"

#include "fem/solvers/petsc.hpp"
#include "fem/solvers/tiled_factors.hpp"

namespace nsverify::detail {
namespace {

// Beside a diagonal of ones.
constexpr double negligible_in_incomplete_lu = 3e-4;

std::vector<int> global_rows(const Layout& layout, int rows_per_node) {
  std::vector<int> rows;
  const int start = first_row(layout.ranks(), rows_per_node * layout.owned());
  for (const int first : layout.matrix_rows(start, rows_per_node)) {
    for (int c = 0; c < rows_per_node; ++c) rows.push_back(first + c);
  }
  return rows;
}

class ByComponents : public ScalarSolver {
 public:
  ByComponents(const Layout& layout, MatrixInverse::Method method, std::vector<bool> fixed, int rows_per_node)
      : owned_(rows_per_node * layout.owned()),
        fixed_(std::move(fixed)),
        inverse_(petsc().inverse(method, layout.ranks(), owned_)),
        rows_(global_rows(layout, rows_per_node)) {}

  void set(const Pattern& pattern, const Numbers& values) override {
    inverse_->set([&](MatrixEntries& entries) {
      for (int node = 0; node < pattern.rows(); ++node) {
        if (fixed_[node] && node < owned_) entries.add(rows_[node], rows_[node], 1);
        for_row(pattern, node, [&](int column, int k) {
          if (!fixed_[node] && !fixed_[column]) entries.add(rows_[node], rows_[column], values[k]);
        });
      }
    });
  }

  void solve(const double* rhs, double* x, int components) override {
    for (int c = 0; c < components; ++c) {
      for (int node = 0; node < owned_; ++node) in_[node] = rhs[node * components + c];
      inverse_->solve(in_.data(), out_.data());
      for (int node = 0; node < owned_; ++node) x[node * components + c] = out_[node];
    }
  }

 private:
  int owned_;
  std::vector<bool> fixed_;
  std::unique_ptr<MatrixInverse> inverse_;
  std::vector<int> rows_;
  Numbers in_ = Numbers(owned_);
  Numbers out_ = in_;
};

}  // namespace

std::unique_ptr<ScalarSolver> ScalarSolver::make(const Layout& layout, Method method, std::vector<bool> fixed,
                                                 int rows_per_node) {
  fixed.resize(rows_per_node * layout.local());
  const int owned = rows_per_node * layout.owned();
  if (method == Method::incomplete_lu) {
    return tiled_factors(TilePrecision::packed, layout.ranks(), owned, global_rows(layout, rows_per_node),
                         std::move(fixed), negligible_in_incomplete_lu);
  }
  if (method == Method::definite && size_of(layout.ranks()) <= most_ranks_for_tiles) {
    return tiled_factors(TilePrecision::full, layout.ranks(), owned, global_rows(layout, rows_per_node),
                         std::move(fixed), below_round_off);
  }
  return std::make_unique<ByComponents>(
      layout, method == Method::multigrid ? MatrixInverse::Method::multigrid : MatrixInverse::Method::lu,
      std::move(fixed), rows_per_node);
}

std::unique_ptr<ScalarSolver> ScalarSolver::factor(const Layout& layout, const Pattern& pattern,
                                                   const Numbers& values) {
  auto solver = make(layout, Method::definite);
  solver->set(pattern, values);
  return solver;
}

}  // namespace nsverify::detail
