#include "fem/solvers/tiled_inverse.hpp"

#include <cmath>
#include <numeric>

#include "fem/solvers/tiled_factors.hpp"

namespace nsverify::detail {

void TiledInverse::analyse(MatrixEntries& entries) {
  std::vector<int> order(rows_);
  std::iota(order.begin(), order.end(), 0);
  std::vector<int> follows = order;
  const std::vector<int> numbers = order;
  for (std::size_t k = 0; k < entries.rows.size(); ++k) {
    const int row = entries.rows[k];
    if (row >= velocities_) follows[row] = std::min(follows[row], entries.columns[k]);
  }
  std::ranges::stable_sort(order, {}, [&](int row) { return follows[row]; });
  places_.resize(rows_);
  for (int place = 0; place < rows_; ++place) places_[order[place]] = place;
  for (auto* indices : {&entries.rows, &entries.columns}) {
    for (int& index : *indices) index = places_[index];
  }
  matrix_.pattern = make_pattern({1, std::move(entries.rows)}, rows_, {1, std::move(entries.columns)});
  const std::vector<bool> none_fixed(rows_);
  if (roughness_) {
    // The tiles are not packed, since the pressure's small pivots leave large entries that nearly cancel.
    factors_ = tiled_factors(TilePrecision::single, MPI_COMM_SELF, rows_, numbers, none_fixed,
                             roughness_->negligible);
  } else {
    factors_ = tiled_factors(TilePrecision::full, MPI_COMM_SELF, rows_, numbers, none_fixed, below_round_off);
  }
}

// A pressure's pivot is that of the Schur complement with the velocity's diagonal.
void TiledInverse::scale_to_unit_pivots() {
  const Pattern& pattern = *matrix_.pattern;
  Numbers& values = matrix_.values;
  const auto diagonal = [&](int place) { return std::abs(values[pattern.position(place, place)]); };
  scales_.assign(rows_, 0);
  for (int row = 0; row < velocities_; ++row) scales_[places_[row]] = 1 / std::sqrt(diagonal(places_[row]));
  const Numbers of_velocities = scales_;
  for (const int place : std::span(places_).subspan(velocities_)) {
    double pivot = diagonal(place);
    for_row(pattern, place,
            [&](int column, int k) { pivot += std::pow(values[k] * of_velocities[column], 2); });
    scales_[place] = 1 / std::sqrt(pivot);
  }
  for_rows(pattern, [&](int row) {
    for_row(pattern, row, [&](int column, int k) { values[k] *= scales_[row] * scales_[column]; });
  });
}

Numbers TiledInverse::with_margin() const {
  Numbers values = matrix_.values;
  for (const int place : std::span(places_).subspan(velocities_)) {
    double& diagonal = values[matrix_.pattern->position(place, place)];
    diagonal -= roughness_->margin;
  }
  return values;
}

void TiledInverse::set(const std::function<void(MatrixEntries&)>& list_entries) {
  MatrixEntries entries{.with_places = !factors_};
  for (int row = 0; row < rows_; ++row) entries.add(row, row, 0);
  list_entries(entries);
  if (entries.with_places) analyse(entries);
  matrix_.values.assign(matrix_.pattern->columns.size(), 0);
  for (std::size_t k = 0; k < entries.values.size(); ++k)
    matrix_.values[matrix_.pattern->positions[k]] += entries.values[k];
  scale_to_unit_pivots();
  factors_->set(*matrix_.pattern, roughness_ ? with_margin() : matrix_.values);
}

void TiledInverse::solve(const double* rhs, double* x) const {
  Numbers values(rows_);
  for (int row = 0; row < rows_; ++row) values[places_[row]] = rhs[row] * scales_[places_[row]];
  factors_->solve(values.data(), values.data(), 1);
  for (int row = 0; row < rows_; ++row) x[row] = values[places_[row]] * scales_[places_[row]];
}

bool TiledInverse::is_accurate() const {
  constexpr double round_off = 1e-13;
  const Numbers rhs = multiply(*matrix_.pattern, matrix_.values, irregular_numbers(rows_), 1);
  Numbers x(rows_);
  factors_->solve(rhs.data(), x.data(), 1);
  Numbers excess = multiply(*matrix_.pattern, matrix_.values, x, 1);
  add_scaled(excess, -1, rhs);
  return inner_product(excess, excess, rows_) <= round_off * round_off * inner_product(rhs, rhs, rows_);
}

}  // namespace nsverify::detail
