#include "fem/solvers/tiled_lu.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "fem/solvers/elimination_order.hpp"

namespace nsverify::detail {
namespace {

// sum += tile * x, where x(k, c) may lie anywhere.
template <class Sum, class Tile, class Entry>
[[gnu::always_inline]] inline void add_product(Sum& sum, const Tile& tile, Entry x) {
  Sum odd = Sum::Zero();  // two sums, so that the additions overlap
#pragma GCC unroll 4
  for (int k = 0; k < Tile::ColsAtCompileTime; k += 2) {
#pragma GCC unroll 3
    for (int c = 0; c < Sum::ColsAtCompileTime; ++c) {
      sum.col(c) += tile.col(k) * x(k, c);
      odd.col(c) += tile.col(k + 1) * x(k + 1, c);
    }
  }
  sum += odd;
}

// Gauss-Jordan by columns, several times as fast as Eigen's inverse at this size.
template <class Tile>
Tile inverse_of(Tile tile) {
  Tile inverse = Tile::Identity();
  for (int k = 0; k < tile.cols(); ++k) {
    const auto scale = 1 / tile(k, k);
    tile.col(k) *= scale;
    inverse.col(k) *= scale;
    for (int other = 0; other < tile.cols(); ++other) {
      const auto share = other == k ? 0 : tile(k, other);
      tile.col(other) -= share * tile.col(k);
      inverse.col(other) -= share * inverse.col(k);
    }
  }
  return inverse;
}

}  // namespace

// Crout's order: a panel is the matrix's entries, less what the earlier panels that reach it contribute.
// Meanwhile L's tiles are transposed, so that a tile's column belongs to one place in both factors.
template <class Real>
class TiledLu<Real>::Elimination {
 public:
  Elimination(TiledLu& factors, const Numbers& values) : factors_(factors), values_(values) {}

  // Past the interior, what is left of a panel belongs to the Schur complement.
  void eliminate(int panel, std::vector<Update>& complement) {
    first_ = panel * width;
    for (int place = first_; place < first_ + width; ++place) line_at(place);
    load_entries(panel);
    for (const Reach& earlier : std::exchange(reaching_[panel], {})) subtract(earlier);
    first_ < factors_.border_start_ ? finish(panel) : hand_over(complement);
    for (const int place : touched_) slots_[place] = -1;
    touched_.clear();
    lines_.clear();
  }

 private:
  // Some ten roundings, so that round-off cannot cancel the last pivot of a Neumann problem.
  static constexpr Real diagonal_margin = std::is_same_v<Real, float> ? 1e-6 : 0;

  using Strip = Eigen::Matrix<Real, width, 1>;

  // What the panel has at one place: in that row of L, and in that column of U.
  struct Line {
    Strip lower = Strip::Zero();
    Strip upper = Strip::Zero();
  };

  // The part of a finished panel's `places_` that later panels have yet to meet.
  struct Reach {
    std::size_t next;
    std::size_t end;
  };

  Line& line_at(int place) {
    if (slots_[place] < 0) {
      slots_[place] = static_cast<int>(lines_.size());
      lines_.emplace_back();
      touched_.push_back(place);
    }
    return lines_[slots_[place]];
  }

  static auto strip(std::vector<Tile>& tiles, std::size_t index) {
    return Eigen::Map<Strip, Eigen::Aligned16>(tiles[0].data() + index * width);
  }

  void load_entries(int panel) {
    for (auto at = factors_.entry_starts_[panel]; at < factors_.entry_starts_[panel + 1]; ++at) {
      const auto [place, slot, position] = factors_.entries_[at];
      Line& line = line_at(place);
      (slot < width ? line.upper(slot) : line.lower(slot - width)) += static_cast<Real>(values_[position]);
    }
    for (int k = 0; k < width && first_ < factors_.border_start_; ++k) {
      Real& diagonal = lines_[k].upper(k);
      diagonal = first_ + k < std::ssize(factors_.order_) ? diagonal * (1 + diagonal_margin) : 1;
    }
  }

  void subtract(Reach earlier) {
    const std::vector<int>& places = factors_.places_;
    Tile by_lower = Tile::Zero();
    Tile by_upper = Tile::Zero();
    std::size_t beyond = earlier.next;
    for (; beyond < earlier.end && places[beyond] < first_ + width; ++beyond) {
      by_lower.row(places[beyond] - first_) = -strip(factors_.upper_, beyond);
      by_upper.row(places[beyond] - first_) = -strip(factors_.lower_, beyond);
    }
    for (std::size_t index = earlier.next; index < earlier.end; ++index) {
      Line& line = line_at(places[index]);
      add_product(line.lower, by_lower, [x = strip(factors_.lower_, index)](int k, int) { return x(k); });
      add_product(line.upper, by_upper, [x = strip(factors_.upper_, index)](int k, int) { return x(k); });
    }
    pass_on({beyond, earlier.end});
  }

  void pass_on(Reach reach) {
    if (reach.next < reach.end) reaching_[factors_.places_[reach.next] / width].push_back(reach);
  }

  void finish(int panel) {
    Tile diagonal;
    for (int k = 0; k < width; ++k) diagonal.col(k) = lines_[k].upper;
    const Tile inverse = inverse_of(diagonal);
    const Tile transposed = inverse.transpose();

    std::vector<int>& places = factors_.places_;
    const std::size_t start = places.size();
    std::sort(touched_.begin(), touched_.end());
    for (const int place : std::span(touched_).subspan(width)) {
      const Line& line = lines_[slots_[place]];
      const Strip lower = transposed.lazyProduct(line.lower);
      if (lower.cwiseAbs().cwiseMax(inverse.lazyProduct(line.upper).cwiseAbs()).maxCoeff() <
          factors_.negligible_)
        continue;
      if (places.size() % width == 0) {
        factors_.lower_.emplace_back(Tile::Zero());
        factors_.upper_.emplace_back(Tile::Zero());
      }
      strip(factors_.lower_, places.size()) = lower;
      strip(factors_.upper_, places.size()) = line.upper;
      places.push_back(place);
    }
    pass_on({start, places.size()});
    places.resize(factors_.lower_.size() * width, static_cast<int>(slots_.size()));
    factors_.panels_[panel] = {inverse, start / width, factors_.lower_.size()};
  }

  void hand_over(std::vector<Update>& complement) const {
    const int start = factors_.border_start_;
    for (const int place : touched_) {
      const Line& line = lines_[slots_[place]];
      for (int k = 0; k < width; ++k) {
        if (line.upper(k) != 0) complement.push_back({first_ + k - start, place - start, line.upper(k)});
        if (line.lower(k) != 0 && place >= first_ + width)
          complement.push_back({place - start, first_ + k - start, line.lower(k)});
      }
    }
  }

  TiledLu& factors_;
  const Numbers& values_;
  std::vector<std::vector<Reach>> reaching_{factors_.entry_starts_.size()};
  int first_ = 0;
  std::vector<Line> lines_;
  std::vector<int> touched_;
  std::vector<int> slots_ = std::vector<int>(factors_.place_count_, -1);  // in `lines_`, by place
};

template <class Real>
TiledLu<Real>::TiledLu(const std::vector<Source>& sources, std::vector<int> interior, int border_size,
                       double negligible)
    : negligible_(static_cast<Real>(negligible)),
      order_(std::move(interior)),
      border_start_(range_count(std::ssize(order_), width) * width),
      place_count_(border_start_ + range_count(border_size, width) * width),
      entries_(sources.size()),
      entry_starts_(place_count_ / width + 1),
      panels_(border_start_ / width) {
  const std::vector<int> place_of = put_in_order(sources, static_cast<int>(order_.size()) + border_size);
  const auto panel_of = [&](const Source& source) {
    return std::min(place_of[source.row], place_of[source.column]) / width;
  };
  for (const Source& source : sources) ++entry_starts_[panel_of(source)];
  std::partial_sum(entry_starts_.begin(), entry_starts_.end(), entry_starts_.begin());
  for (const Source& source : sources) {
    const int row = place_of[source.row];
    const int column = place_of[source.column];
    entries_[--entry_starts_[panel_of(source)]] = row / width <= column / width
                                                      ? Entry{column, row % width, source.position}
                                                      : Entry{row, width + column % width, source.position};
  }
}

template <class Real>
std::vector<int> TiledLu<Real>::put_in_order(const std::vector<Source>& sources, int size) {
  const auto interior = static_cast<int>(order_.size());
  Pattern pattern{std::vector<int>(size + 1), std::vector<int>(sources.size() + 1)};
  for (const Source& source : sources) ++pattern.row_starts[source.row];
  std::partial_sum(pattern.row_starts.begin(), pattern.row_starts.end(), pattern.row_starts.begin());
  for (auto source = sources.rbegin(); source != sources.rend(); ++source)
    pattern.columns[--pattern.row_starts[source->row]] = source->column;
  const auto [rows, fill] = elimination_order(pattern, interior, std::is_same_v<Real, double>);
  // Tiles are more than half full.
  for (auto* tiles : {&lower_, &upper_}) tiles->reserve(std::lround(2 * fill / (width * width)));

  std::vector<int> place_of(size);
  std::iota(place_of.begin() + interior, place_of.end(), border_start_);
  const std::vector<int> in_vectors = order_;
  for (int place = 0; place < interior; ++place) {
    order_[place] = in_vectors[rows[place]];
    place_of[rows[place]] = place;
  }
  return place_of;
}

template <class Real>
auto TiledLu<Real>::factor(const Numbers& values) -> std::vector<Update> {
  lower_.clear();
  upper_.clear();
  places_.clear();
  std::vector<Update> complement;
  Elimination elimination(*this, values);
  for (int panel = 0; panel < place_count_ / width; ++panel) elimination.eliminate(panel, complement);
  for (Tile& tile : lower_) tile.transposeInPlace();
  return complement;
}

template <class Real>
template <int components>
void TiledLu<Real>::substitute_forward(const double* rhs) {
  using Values = Eigen::Matrix<Real, width, components>;
  using AtPlace = Eigen::Map<Eigen::Matrix<Real, 1, components>>;
  const auto size = std::ssize(order_);
  work_.resize((place_count_ + 1) * components);
  std::fill(work_.begin() + size * components, work_.end(), 0);
  Real* const work = work_.data();
  for (std::ptrdiff_t i = 0; i < size; ++i) {
    for (int c = 0; c < components; ++c)
      work[i * components + c] = static_cast<Real>(rhs[order_[i] * components + c]);
  }
  for (const Real* first = work; const Panel& panel : panels_) {
    const Eigen::Matrix<Real, components, width> solved(first);
    for (std::size_t tile = panel.first_tile; tile < panel.end_tile; ++tile) {
      const int* places = &places_[tile * width];
      Values product = Values::Zero();
      add_product(product, lower_[tile], [&](int k, int c) { return solved(c, k); });
      for (int k = 0; k < width; ++k)
        AtPlace(work + std::ptrdiff_t{places[k]} * components) -= product.row(k);
    }
    first += width * components;
  }
}

template <class Real>
template <int components>
void TiledLu<Real>::substitute_backward(double* x) {
  using Values = Eigen::Matrix<Real, width, components>;
  const auto at = [work = work_.data()](std::ptrdiff_t place, int c) -> Real& {
    return work[place * components + c];
  };
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    const auto first = (panels_.rend() - panel - 1) * width;
    Values known = Values::Zero();
    for (std::size_t tile = panel->end_tile; tile-- > panel->first_tile;) {
      const int* places = &places_[tile * width];
      add_product(known, upper_[tile], [&](int k, int c) { return at(places[k], c); });
    }
    Values solved = Values::Zero();
    add_product(solved, panel->inverse_diagonal,
                [&](int k, int c) { return at(first + k, c) - known(k, c); });
    for (int k = 0; k < width; ++k) {
      for (int c = 0; c < components; ++c) at(first + k, c) = solved(k, c);
    }
  }
  for (std::ptrdiff_t i = 0; i < std::ssize(order_); ++i) {
    for (int c = 0; c < components; ++c) x[order_[i] * components + c] = at(i, c);
  }
}

template <class Real>
void TiledLu<Real>::forward(const double* rhs, int components) {
  components_ = components;
  with_constant<3>(components, [&](auto constant) { this->template substitute_forward<constant()>(rhs); });
}

template <class Real>
void TiledLu<Real>::backward(double* x) {
  with_constant<3>(components_, [&](auto constant) { this->template substitute_backward<constant()>(x); });
}

template class TiledLu<float>;
template class TiledLu<double>;

}  // namespace nsverify::detail
