#include "fem/detail/rough_factors.hpp"

#include <umfpack.h>

#include <array>
#include <cmath>

#include "harness/errors.hpp"

namespace nsverify::detail {
namespace {

using Panel = RoughFactors::Panel;
using Tile = RoughFactors::Tile;
constexpr int width = RoughFactors::width;

// Beside a diagonal of ones.
constexpr float negligible = 1e-4;

void check_umfpack(int status) {
  if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
  if (status == UMFPACK_WARNING_singular_matrix) throw Breakdown("met a singular matrix");
  if (status < 0) throw std::runtime_error(fmt::format("UMFPACK's error {}", status));
}

// The rows of L, or the columns of U.
struct Lines {
  Lines(int count, int entries) : starts(count + 1), indices(entries), values(entries) {}

  std::vector<int> starts;
  std::vector<int> indices;
  Numbers values;
};

// With the lines as the tiles' rows. An empty place in a tile holds zeros.
std::vector<Panel> panels_of(const Lines& lines) {
  const int size = static_cast<int>(lines.starts.size()) - 1;
  std::vector<Panel> panels((size + width - 1) / width, {Tile::Identity()});
  for (int line = 0; line < size; ++line) {
    for (int k = lines.starts[line]; k < lines.starts[line + 1]; ++k) {
      const int index = lines.indices[k];
      const auto value = static_cast<float>(lines.values[k]);
      if (std::abs(value) < negligible) continue;
      Panel& panel = panels[index / width];
      if (line / width == index / width) {
        panel.inverse_diagonal(line % width, index % width) = value;
        continue;
      }
      if (panel.places.empty() || panel.places.back() != line) {
        if (panel.places.size() % width == 0) panel.tiles.emplace_back(Tile::Zero());
        panel.places.push_back(line);
      }
      panel.tiles.back()((panel.places.size() - 1) % width, index % width) = value;
    }
  }
  for (Panel& panel : panels) {
    panel.inverse_diagonal =
        panel.inverse_diagonal.triangularView<Eigen::UnitLower>().solve(Tile::Identity()).eval();
    panel.places.resize(panel.tiles.size() * width, panels.size() * width);
  }
  return {panels.begin(), panels.end()};  // the copy lies in memory in the order of its use
}

// A column for each component.
template <int components>
using Slice = Eigen::Matrix<float, width, components>;

// sum += tile * x, where x(k, c) may lie anywhere.
template <int components, class Entry>
[[gnu::always_inline]] inline void add_product(Slice<components>& sum, const Tile& tile, Entry x) {
  Slice<components> odd = Slice<components>::Zero();  // two sums, so that the additions overlap
#pragma GCC unroll 4
  for (int k = 0; k < width; k += 2) {
#pragma GCC unroll 3
    for (int c = 0; c < components; ++c) {
      sum.col(c) += tile.col(k) * x(k, c);
      odd.col(c) += tile.col(k + 1) * x(k + 1, c);
    }
  }
  sum += odd;
}

}  // namespace

void RoughFactors::factor(const Pattern& pattern, const Numbers& values) {
  std::array<double, UMFPACK_CONTROL> control{};
  umfpack_di_defaults(control.data());
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;  // minimum degree, or METIS if that fills much
  control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
  const int size = pattern.rows();
  const int* starts = pattern.row_starts.data();
  void* made = nullptr;
  if (!analysis_) {
    check_umfpack(umfpack_di_symbolic(size, size, starts, pattern.columns.data(), nullptr, &made,
                                      control.data(), nullptr));
    analysis_.reset(made, [](void* analysis) { umfpack_di_free_symbolic(&analysis); });
  }
  lower_ = upper_ = {};
  const int status = umfpack_di_numeric(starts, pattern.columns.data(), values.data(), analysis_.get(), &made,
                                        control.data(), nullptr);
  std::shared_ptr<void> factors(made, [](void* numeric) { umfpack_di_free_numeric(&numeric); });
  check_umfpack(status);

  std::array<int, 5> counts{};
  check_umfpack(umfpack_di_get_lunz(&counts[0], &counts[1], &counts[2], &counts[3], &counts[4], made));
  row_order_.resize(size);
  column_order_.resize(size);
  pivots_.resize(size);
  // UMFPACK reads the rows as columns, so it has factored the transpose: its U is our L, and its L our U.
  {
    Lines l(size, counts[1]);
    check_umfpack(umfpack_di_get_numeric(nullptr, nullptr, nullptr, l.starts.data(), l.indices.data(),
                                         l.values.data(), column_order_.data(), row_order_.data(),
                                         pivots_.data(), nullptr, nullptr, made));
    for (std::size_t k = 0; k < l.values.size(); ++k) l.values[k] /= pivots_[l.indices[k]];
    lower_ = panels_of(l);
  }
  Lines u(size, counts[0]);
  check_umfpack(umfpack_di_get_numeric(u.starts.data(), u.indices.data(), u.values.data(), nullptr, nullptr,
                                       nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, made));
  factors.reset();
  upper_ = panels_of(u);
  for (Panel& panel : upper_) {
    panel.inverse_diagonal.transposeInPlace();
    for (Tile& tile : panel.tiles) tile.transposeInPlace();
  }
}

template <int components>
void RoughFactors::substitute(const double* rhs, double* x) {
  using Values = Slice<components>;
  const auto size = std::ssize(pivots_);
  work_.assign((lower_.size() * width + 1) * components, 0);
  const auto at = [work = work_.data()](std::ptrdiff_t place, int c) -> float& {
    return work[place * components + c];
  };
  for (int i = 0; i < size; ++i) {
    for (int c = 0; c < components; ++c) at(i, c) = static_cast<float>(rhs[row_order_[i] * components + c]);
  }

  for (int first = 0; const Panel& panel : lower_) {
    Values solved = Values::Zero();
    add_product(solved, panel.inverse_diagonal, [&](int k, int c) { return at(first + k, c); });
    for (const int* places = panel.places.data(); const Tile& tile : panel.tiles) {
      Values product = Values::Zero();
      add_product(product, tile, [&](int k, int c) { return solved(k, c); });
      for (int k = 0; k < width; ++k) {
        for (int c = 0; c < components; ++c) at(places[k], c) -= product(k, c);
      }
      places += width;
    }
    for (int k = 0; k < width && first + k < size; ++k) {
      for (int c = 0; c < components; ++c)
        at(first + k, c) = solved(k, c) / static_cast<float>(pivots_[first + k]);
    }
    first += width;
  }

  for (auto panel = upper_.rbegin(); panel != upper_.rend(); ++panel) {
    const auto first = (upper_.rend() - panel - 1) * width;
    Values known = Values::Zero();
    for (const int* places = panel->places.data(); const Tile& tile : panel->tiles) {
      add_product(known, tile, [&](int k, int c) { return at(places[k], c); });
      places += width;
    }
    Values solved = Values::Zero();
    add_product(solved, panel->inverse_diagonal,
                [&](int k, int c) { return at(first + k, c) - known(k, c); });
    for (int k = 0; k < width; ++k) {
      for (int c = 0; c < components; ++c) at(first + k, c) = solved(k, c);
    }
  }

  for (int i = 0; i < size; ++i) {
    for (int c = 0; c < components; ++c) x[column_order_[i] * components + c] = at(i, c);
  }
}

void RoughFactors::solve(const double* rhs, double* x, int components) {
  with_constant<3>(components, [&](auto constant) { substitute<constant()>(rhs, x); });
}

}  // namespace nsverify::detail
