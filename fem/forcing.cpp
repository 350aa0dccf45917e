#include "fem/forcing.hpp"

#include "fem/assembly/tables.hpp"
#include "fem/forms.hpp"

namespace nsverify {
namespace {

pointwise::Vector traction_at(const Tape& formulas, const pointwise::Vector& x, const pointwise::Vector& n,
                              double time) {
  return {traction_from(formulas.at(x.components, time), n.components)};
}

}  // namespace

Forcing::Forcing(const Space& space, const Formulas& formulas, double viscosity)
    : space_(space), field_(formulas, viscosity) {
  for (const auto& shape : field_.shapes()) modes_.push_back(integrate(shape));
}

Forcing::Forcing(const Space& space, const Problem& problem, double viscosity)
    : Forcing(space, problem.forcing, viscosity) {
  for (const Boundary& boundary : problem.boundaries) {
    if (!boundary.traction.empty()) tractions_.push_back({boundary.side, Tape(boundary.traction, viscosity)});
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
  for (const Traction& traction : tractions_) {
    for (const TimeLevel& level : levels) {
      const auto work = [&](auto v, auto x, auto n) {
        return dot(traction_at(traction.formulas, x, n, level.time), v);
      };
      load.add(level.weight,
               linear_form({space_, {traction.side}}, work, pointwise::position, pointwise::normal));
    }
  }
  return load;
}

Load Forcing::in_the_domain(const TimeLevels& levels) const {
  if (!field_.separable()) return integrate(field_.at(levels));
  if (modes_.empty()) return space_.zero_load();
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
      square +=
          (block.sample(field_.at({{time}}), tables.dimension).square().colwise() * block.weights).sum();
  }
  double force = 0;
  for (const Traction& traction : tractions_) {
    const auto size = [&](auto x, auto n) {
      return pointwise::norm(traction_at(traction.formulas, x, n, time));
    };
    force += integral({space_, {traction.side}}, size, pointwise::position, pointwise::normal);
  }
  return std::sqrt(detail::sum_over(tables.ranks, square)) + force / std::sqrt(space_.volume());
}

Load Forcing::integrate(const Shape& shape) const {
  const detail::Tables& tables = space_.tables();
  Load load = space_.zero_load();
  tables.velocity.for_blocks(tables.blocks, [&](const detail::CellBlock& block) {
    tables.velocity.test_values(block, block.sample(shape, tables.dimension), load.values);
  });
  return load;
}

}  // namespace nsverify
