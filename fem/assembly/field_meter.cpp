#include "fem/assembly/field_meter.hpp"

namespace nsverify::detail {
namespace {

// The members of `FieldIntegrals`, by lane.
struct LaneIntegrals {
  Lanes square = Lanes::Zero();
  Lanes gradient_square = Lanes::Zero();
  Lanes curl_square = Lanes::Zero();
  Lanes divergence_square = Lanes::Zero();
  Lanes helicity = Lanes::Zero();

  Eigen::Array<double, 5, 1> summed() const {
    return {square.sum(), gradient_square.sum(), curl_square.sum(), divergence_square.sum(), helicity.sum()};
  }
};

template <int count>
[[gnu::always_inline]] inline Lanes sum_of_squares(const Lanes* values) {
  Lanes sum = values[0].square();
#pragma GCC unroll 9
  for (int k = 1; k < count; ++k) sum += values[k].square();
  return sum;
}

// By component * d + axis, from slopes by reference axis * d + component.
template <int d>
[[gnu::always_inline]] inline std::array<Lanes, d * d> gradient_from(const Lanes* slopes,
                                                                     const Lanes* inverse_jacobian) {
  std::array<Lanes, d * d> gradient;
#pragma GCC unroll 9
  for (int k = 0; k < d * d; ++k) {
    gradient[k] = slopes[k / d] * inverse_jacobian[k % d];
#pragma GCC unroll 2
    for (int a = 1; a < d; ++a) gradient[k] += slopes[a * d + k / d] * inverse_jacobian[a * d + k % d];
  }
  return gradient;
}

template <int d>
[[gnu::always_inline]] inline void add_rotation(const Lanes* value, const Lanes* gradient,
                                                const Lanes& volume, LaneIntegrals& sums) {
  Lanes divergence = gradient[0] + gradient[d + 1];
  const Lanes about_z = gradient[d] - gradient[1];
  if constexpr (d == 3) {
    divergence += gradient[8];
    const std::array<Lanes, 3> curl{gradient[7] - gradient[5], gradient[2] - gradient[6], about_z};
    sums.curl_square += volume * sum_of_squares<3>(curl.data());
    sums.helicity += volume * (value[0] * curl[0] + value[1] * curl[1] + value[2] * curl[2]);
  } else {
    sums.curl_square += volume * about_z.square();
  }
  sums.divergence_square += volume * divergence.square();
}

Eigen::MatrixXd by_row_and_axis(const std::vector<Eigen::MatrixXd>& slopes) {
  const auto d = std::ssize(slopes);
  Eigen::MatrixXd all(d * slopes[0].rows(), slopes[0].cols());
  for (Eigen::Index row = 0; row < all.rows(); ++row) all.row(row) = slopes[row % d].row(row / d);
  return all;
}

}  // namespace

FieldMeter::Tabulated::Tabulated(const Moments& moments)
    : values(moments.values), slopes(by_row_and_axis(moments.slopes)) {}

FieldMeter::FieldMeter(const Basis& basis, const CellBatches& batches)
    : layout_(basis.layout()),
      batches_(batches),
      moments_(fewest_moments(basis, batches.dimension())),
      on_affine_cells_(moments_),
      on_any_cells_(batches.affine() ? moments_ : moments_at_points(basis, batches.dimension())) {}

template <int d, bool with_values, bool with_slopes>
FieldIntegrals FieldMeter::integrate(const Numbers& field) const {
  const auto of_batches = [&](std::ptrdiff_t number, std::ptrdiff_t end) {
    LaneValues coefficients(layout_.cells().per_cell * d);
    LaneValues values = on_any_cells_.values.room(d);
    LaneValues slopes = on_any_cells_.slopes.room(d);
    LaneIntegrals sums;
    for (; number < end; ++number) {
      const CellBatch batch = batches_[number];
      const Tabulated& tables = batch.affine ? on_affine_cells_ : on_any_cells_;
      gather_lanes<d>(batch, layout_, field.data(), coefficients.data());
      if constexpr (with_values) {
        tables.values.multiply<d>(coefficients.data(), values.data());
        for (std::ptrdiff_t row = 0; row < tables.values.rows(); ++row)
          sums.square += batches_.volume(batch.geometry(row)) * sum_of_squares<d>(&values[row * d]);
      }
      if constexpr (with_slopes) {
        tables.slopes.multiply<d>(coefficients.data(), slopes.data());
        for (std::ptrdiff_t row = 0; row * d < tables.slopes.rows(); ++row) {
          const Lanes& volume = batches_.volume(batch.geometry(row));
          const auto gradient =
              gradient_from<d>(&slopes[row * d * d], batches_.inverse_jacobian(batch.geometry(row)));
          sums.gradient_square += volume * sum_of_squares<d * d>(gradient.data());
          if constexpr (with_values) add_rotation<d>(&values[row * d], gradient.data(), volume, sums);
        }
      }
    }
    return sums.summed();
  };
  auto sums = reduce_ranges(batches_.owned(), CellBatches::in_a_task(layout_), of_batches);
  sum_over(layout_.ranks(), std::span(sums.data(), sums.size()));
  return {sums[0], sums[1], sums[2], sums[3], sums[4]};
}

double FieldMeter::square(const Numbers& field, int components) const {
  double result = 0;
  with_constant<3>(components, [&](auto d) { result = this->integrate<d(), true, false>(field).square; });
  return result;
}

double FieldMeter::gradient_square(const Numbers& field) const {
  return (batches_.dimension() == 2 ? integrate<2, false, true>(field) : integrate<3, false, true>(field))
      .gradient_square;
}

FieldIntegrals FieldMeter::all(const Numbers& field) const {
  return batches_.dimension() == 2 ? integrate<2, true, true>(field) : integrate<3, true, true>(field);
}

}  // namespace nsverify::detail
