#include "fem/forcing.hpp"

#include "fem/detail/tables.hpp"

namespace nsverify {

Forcing::Forcing(const Space& space, const Formulas& formulas, double viscosity)
    : space_(space), field_(formulas, viscosity) {
  for (const auto& shape : field_.shapes()) modes_.push_back(integrate(shape));
}

Load Forcing::at(const TimeLevels& levels) const {
  if (!field_.separable()) return integrate(field_.at(levels));
  Load load = zero();
  const auto amplitudes = field_.amplitudes(levels);
  for (std::size_t k = 0; k < modes_.size(); ++k) load.add(amplitudes[k], modes_[k]);
  return load;
}

Load Forcing::zero() const {
  return Load(Numbers(space_.dimension() * space_.tables().velocity.layout().owned()));
}

Load Forcing::integrate(const Shape& shape) const {
  const detail::Tables& tables = space_.tables();
  Load load = zero();
  for (const auto& block : tables.blocks) {
    tables.velocity.test_values(block, block.sample(shape, tables.dimension), load.values);
  }
  return load;
}

}  // namespace nsverify
