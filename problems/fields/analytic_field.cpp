#include "problems/fields/analytic_field.hpp"

#include <algorithm>

#include "problems/fields/separation.hpp"

namespace nsverify {

double mean_time(const TimeLevels& levels) {
  double time = 0;
  for (const auto& level : levels) time += level.weight * level.time;
  return time;
}

AnalyticField::AnalyticField(const Formulas& components, double viscosity, int gradient_dimension)
    : whole_(with_gradient(components, gradient_dimension), viscosity) {
  const auto modes = separate(components);
  if (!modes) return;
  separable_ = true;
  Formulas amplitudes;
  for (const auto& mode : *modes) {
    amplitudes.push_back(mode.amplitude);
    shapes_.emplace_back(with_gradient(mode.shape, gradient_dimension), viscosity);
  }
  if (!amplitudes.empty()) amplitudes_.emplace(amplitudes, viscosity);
}

Shape AnalyticField::at(TimeLevels levels) const {
  return [this, levels = std::move(levels)](std::span<const double> points, std::span<double> values) {
    std::fill(values.begin(), values.end(), 0);
    std::vector<double> level_values(values.size());
    for (const auto& level : levels) {
      whole_.evaluate(points, level.time, level_values);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] += level.weight * level_values[i];
    }
  };
}

std::vector<Shape> AnalyticField::shapes() const {
  std::vector<Shape> shapes;
  for (const auto& tape : shapes_) {
    shapes.emplace_back([&tape](auto points, auto values) { tape.evaluate(points, 0, values); });
  }
  return shapes;
}

std::vector<double> AnalyticField::amplitudes(const TimeLevels& levels) const {
  std::vector<double> total(shapes_.size());
  if (!amplitudes_) return total;
  for (const auto& level : levels) {
    const auto values = amplitudes_->at({}, level.time);
    for (std::size_t k = 0; k < total.size(); ++k) total[k] += level.weight * values[k];
  }
  return total;
}

}  // namespace nsverify
