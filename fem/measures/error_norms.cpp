#include "fem/measures/error_norms.hpp"

#include <algorithm>
#include <cmath>

#include "fem/assembly/tables.hpp"
#include "fem/assembly/trapezoid_rule.hpp"

namespace nsverify {
namespace {

using detail::PointValues;

struct Measure {
  const detail::CellBlocks& blocks;
  const detail::ScalarSpace& space;
  int components;
  int dimension;  // 0 if no gradient is measured
  bool remove_mean;
  const detail::FieldMeter& meter;

  int values() const { return components * (1 + dimension); }
};

// The exact function is sum_k g_k s_k. With r_k = s_k - I s_k and d = sum_k g_k I s_k - u_h, the error is
// sum_k g_k r_k + d, and its square is g.(r, r)g + 2 g.(r, d) + (d, d). Only the r_k need quadrature, once,
// and all three terms are about as small as the error, so no digits cancel.
class Remainders {
 public:
  Remainders(const Measure& measure, const std::vector<Shape>& shapes) : measure_(measure) {
    const auto count = std::ssize(shapes);
    for (const auto& shape : shapes) {
      interpolants_.push_back(measure.space.interpolate(shape, measure.components, measure.values()));
      // Any interpolant will do, so a removable singularity at a node does no harm.
      std::replace_if(
          interpolants_.back().begin(), interpolants_.back().end(),
          [](double x) { return !std::isfinite(x); }, 0.0);
    }
    for (auto* part : {&values_, &gradients_}) {
      part->products = Eigen::MatrixXd::Zero(count, count);
      part->loads.assign(count, Numbers(measure.space.layout().owned() * measure.components));
    }
    std::vector<Products> of_block(measure.blocks.size());
    measure.space.for_blocks(measure.blocks, [&](const detail::CellBlock& block) {
      of_block[&block - measure.blocks.data()] = integrate(block, shapes);
    });
    for (const auto& [of_values, of_gradients] : of_block) {
      values_.products += of_values;
      gradients_.products += of_gradients;
    }
    for (auto* part : {&values_, &gradients_}) {
      detail::sum_over(measure.space.layout().ranks(),
                       std::span(part->products.data(), part->products.size()));
    }
    if (measure.remove_mean) remove_means();
  }

  Norms norms(const Numbers& amplitudes, const Numbers& computed, bool with_h1) const {
    Combination terms{{-1, &computed}};
    for (std::size_t k = 0; k < amplitudes.size(); ++k) terms.emplace_back(amplitudes[k], &interpolants_[k]);
    Numbers difference = sum_of(terms);
    if (measure_.remove_mean) measure_.space.remove_means(difference, 1);
    if (!with_h1)
      return {norm(values_, amplitudes, difference, measure_.meter.square(difference, measure_.components))};
    const FieldIntegrals own =
        measure_.components == 1 ? integrals_of_scalar(difference) : measure_.meter.all(difference);
    return {norm(values_, amplitudes, difference, own.square),
            norm(gradients_, amplitudes, difference, own.gradient_square)};
  }

 private:
  struct Part {
    Eigen::MatrixXd products;    // (r_k, r_l)
    std::vector<Numbers> loads;  // (r_k, v)
  };

  using Products = std::pair<Eigen::MatrixXd, Eigen::MatrixXd>;

  FieldIntegrals integrals_of_scalar(const Numbers& s) const {
    const detail::ScalarSpace& space = measure_.space;
    return {measure_.meter.square(s, 1),
            space.layout().dot(detail::multiply(*space.pattern, space.stiffness, s, 1), s, 1)};
  }

  // Adds to the loads, and returns the block's part of the products.
  Products integrate(const detail::CellBlock& block, const std::vector<Shape>& shapes) {
    Eigen::MatrixXd of_values = Eigen::MatrixXd::Zero(std::ssize(shapes), std::ssize(shapes));
    Eigen::MatrixXd of_gradients = of_values;
    const int components = measure_.components;
    const int slopes = components * measure_.dimension;
    std::vector<PointValues> remainders;
    for (int k = 0; k < std::ssize(shapes); ++k) {
      const PointValues& r =
          remainders.emplace_back(block.sample(shapes[k], measure_.values()) -
                                  measure_.space.evaluate(block, interpolants_[k], components, slopes > 0));
      measure_.space.test_values(block, r.leftCols(components), values_.loads[k]);
      if (slopes > 0) measure_.space.test_gradients(block, r.rightCols(slopes), gradients_.loads[k]);
      for (int l = 0; block.owned && l <= k; ++l) {
        const Eigen::ArrayXd sums = ((r * remainders[l]).colwise() * block.weights).colwise().sum();
        of_values(l, k) = of_values(k, l) = sums.head(components).sum();
        of_gradients(l, k) = of_gradients(k, l) = sums.tail(slopes).sum();
      }
    }
    return {of_values, of_gradients};
  }

  void remove_means() {
    const detail::ScalarSpace& space = measure_.space;
    const Numbers ones(space.layout().owned(), 1.0);
    Eigen::VectorXd means(values_.loads.size());
    for (int k = 0; k < means.size(); ++k) {
      means(k) = space.layout().dot(values_.loads[k], ones, 1) / space.volume;
      add_scaled(values_.loads[k], -means(k), space.integrals);
    }
    values_.products -= space.volume * means * means.transpose();
  }

  double norm(const Part& part, const Numbers& amplitudes, const Numbers& difference,
              double its_square) const {
    const detail::Layout& layout = measure_.space.layout();
    Combination load;
    for (std::size_t k = 0; k < amplitudes.size(); ++k) load.emplace_back(amplitudes[k], &part.loads[k]);
    const double mixed = detail::sum_over(
        layout.ranks(), inner_product(load, difference, layout.owned() * measure_.components));
    const Eigen::Map<const Eigen::VectorXd> g(amplitudes.data(), std::ssize(amplitudes));
    const double square = g.dot(part.products * g) + 2 * mixed + its_square;
    return std::sqrt(std::abs(square));  // round-off may leave a square of zero just below it
  }

  Measure measure_;
  std::vector<Numbers> interpolants_;
  Part values_;
  Part gradients_;
};

}  // namespace

class ErrorNorms::Field {
 public:
  Field(const Measure& measure, const Formulas& exact, double viscosity)
      : measure_(measure), exact_(exact, viscosity, measure.dimension), modes_(measure, exact_.shapes()) {}

  const Measure& measure() const { return measure_; }

  Norms error_of(const Numbers& computed, const TimeLevels& levels, bool with_h1) const {
    if (exact_.separable()) return modes_.norms(exact_.amplitudes(levels), computed, with_h1);
    return Remainders(measure_, {exact_.at(levels)}).norms({1.0}, computed, with_h1);
  }

 private:
  Measure measure_;
  AnalyticField exact_;
  Remainders modes_;
};

struct ErrorNorms::OwnTables {
  OwnTables(const detail::Tables& of, const detail::QuadratureRule& rule)
      : blocks(make_blocks(*of.mesh, rule, of.dimension)),
        batches(blocks, rule, of.dimension),
        velocity(*of.mesh, of.velocity.shapes().element(), rule, blocks, of.dimension),
        pressure(*of.mesh, of.pressure.shapes().element(), rule, blocks, of.dimension),
        meter(velocity, batches) {}

  detail::CellBlocks blocks;
  detail::CellBatches batches;
  detail::ScalarSpace velocity;
  detail::ScalarSpace pressure;
  detail::FieldMeter meter;
};

ErrorNorms::ErrorNorms(const Space& space, const Solution& solution, double viscosity, bool remove_mean,
                       const CellRule& rule) {
  const detail::Tables& tables = space.tables();
  const int d = tables.dimension;
  const auto measure_on = [&](const auto& on) {
    pressure_meter_ = std::make_unique<detail::FieldMeter>(on.pressure, on.batches);
    velocity_ = std::make_unique<Field>(Measure{on.blocks, on.velocity, d, d, false, on.meter},
                                        solution.velocity, viscosity);
    pressure_ = std::make_unique<Field>(Measure{on.blocks, on.pressure, 1, 0, remove_mean, *pressure_meter_},
                                        Formulas{solution.pressure}, viscosity);
  };
  if (rule.kind == CellRule::Kind::usual && tables.element.gauss_points == 0) {
    measure_on(tables);
    return;
  }
  Element with_rule = tables.element;
  with_rule.gauss_points = rule.count;
  own_tables_ =
      std::make_unique<OwnTables>(tables, rule.kind == CellRule::Kind::trapezoid
                                              ? detail::trapezoid_rule(d, with_rule.simplex, rule.count)
                                              : tables.mesh->rule(points_per_axis(with_rule)));
  measure_on(*own_tables_);
}

ErrorNorms::~ErrorNorms() = default;

void ErrorNorms::add_field(const Formulas& exact, double viscosity) {
  Measure measure = velocity_->measure();
  measure.components = static_cast<int>(exact.size());
  further_.push_back(std::make_unique<Field>(measure, exact, viscosity));
}

Norms ErrorNorms::of_field(std::size_t number, const Numbers& computed, const TimeLevels& exact_at,
                           bool with_h1) const {
  const Field& field = *further_.at(number);
  require_size(computed.size(), field.measure().components * field.measure().space.layout().local());
  return field.error_of(computed, exact_at, with_h1);
}

Norms ErrorNorms::of(const Velocity& computed, const TimeLevels& exact_at) const {
  return velocity_->error_of(computed.values, exact_at, true);
}

double ErrorNorms::l2_of(const Velocity& computed, const TimeLevels& exact_at) const {
  return velocity_->error_of(computed.values, exact_at, false).l2;
}

double ErrorNorms::of(const Pressure& computed, const TimeLevels& exact_at) const {
  return pressure_->error_of(computed.values, exact_at, false).l2;
}

}  // namespace nsverify
