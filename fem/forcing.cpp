#include "fem/forcing.hpp"

#include "fem/assembly/tables.hpp"

namespace nsverify {
namespace {

auto by_component(const Numbers& values, int components) {
  return Eigen::Map<const detail::PointValues>(values.data(), std::ssize(values) / components, components);
}

}  // namespace

Forcing::Forcing(const Space& space, const Formulas& formulas, double viscosity)
    : space_(space), components_(static_cast<int>(formulas.size())), field_(formulas, viscosity) {
  for (const auto& shape : field_.shapes()) modes_.push_back(integrate(shape));
}

Forcing::Forcing(const Space& space, const Problem& problem, double viscosity)
    : Forcing(space, problem.forcing, viscosity) {
  add_tractions(problem.boundaries, viscosity);
}

Forcing::Forcing(const Space& space, const FurtherField& field, double viscosity)
    : Forcing(space, field.forcing, viscosity) {
  add_tractions(field.boundaries, viscosity);
}

void Forcing::add_tractions(const std::vector<Boundary>& boundaries, double viscosity) {
  for (const Boundary& boundary : boundaries) {
    if (!std::ranges::all_of(boundary.traction, &Formula::is_zero))
      tractions_.push_back({boundary.side, Tape(boundary.traction, viscosity)});
  }
}

Load Forcing::zero() const {
  return Load(Numbers(components_ * space_.tables().velocity.layout().owned()));
}

// With g + S n at the block's points, one component after another.
void Forcing::for_tractions(
    const TimeLevels& levels,
    const std::function<void(const detail::CellBlock&, const Numbers&)>& visit) const {
  const int d = space_.dimension();
  for (const auto& [side, formulas] : tractions_) {
    for (const detail::FaceBlock& faces : space_.tables().faces(detail::Mesh::Faces::boundary)) {
      if (faces.side != side) continue;
      const detail::CellBlock& block = faces.halves[0];
      detail::PointValues data(block.weights.size(), components_ * (1 + d));
      detail::PointValues sum = detail::PointValues::Zero(data.rows(), components_);
      for (const auto& [time, weight] : levels) {
        formulas.evaluate(std::span(block.points.data(), block.points.size()), time,
                          std::span(data.data(), data.size()));
        for (int c = 0; c < components_; ++c)
          sum.col(c) += weight * (data.col(c) +
                                  (data.middleCols(components_ + c * d, d) * faces.normals).rowwise().sum());
      }
      visit(block, {sum.data(), sum.data() + sum.size()});
    }
  }
}

Load Forcing::at(const TimeLevels& levels) const {
  const auto is_same = [](const TimeLevel& a, const TimeLevel& b) {
    return a.time == b.time && a.weight == b.weight;
  };
  if (!last_ || !std::ranges::equal(levels, last_->first, is_same))
    last_.emplace(levels, with_tractions(levels));
  return last_->second;
}

Load Forcing::with_tractions(const TimeLevels& levels) const {
  Load load = in_the_domain(levels);
  for_tractions(levels, [&](const detail::CellBlock& block, const Numbers& traction) {
    space_.tables().velocity.test_values(block, by_component(traction, components_), load.values);
  });
  return load;
}

Load Forcing::in_the_domain(const TimeLevels& levels) const {
  if (!field_.separable()) return integrate(field_.at(levels));
  if (modes_.empty()) return zero();
  const auto amplitudes = field_.amplitudes(levels);
  Combination terms;
  for (std::size_t k = 0; k < modes_.size(); ++k) terms.emplace_back(amplitudes[k], &modes_[k].values);
  return Load(sum_of(terms));
}

double Forcing::norm(double time) const {
  const detail::Tables& tables = space_.tables();
  double square = 0;
  for (const auto& block : tables.blocks) {
    if (block.owned)
      square += (block.sample(field_.at({{time}}), components_).square().colwise() * block.weights).sum();
  }
  double force = 0;
  for_tractions({{time}}, [&](const detail::CellBlock& block, const Numbers& traction) {
    if (block.owned)
      force += (block.weights * by_component(traction, components_).square().rowwise().sum().sqrt()).sum();
  });
  return std::sqrt(detail::sum_over(tables.ranks, square)) +
         detail::sum_over(tables.ranks, force) / std::sqrt(space_.volume());
}

Load Forcing::integrate(const Shape& shape) const {
  const detail::Tables& tables = space_.tables();
  Load load = zero();
  tables.velocity.for_blocks(tables.blocks, [&](const detail::CellBlock& block) {
    tables.velocity.test_values(block, block.sample(shape, components_), load.values);
  });
  return load;
}

}  // namespace nsverify
