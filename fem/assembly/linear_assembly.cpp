#include "fem/assembly/linear_assembly.hpp"

namespace nsverify::detail {

Numbers assemble_linear(const Region& region, FunctionKind test, const Kernel& kernel) {
  const Tables& tables = region.tables;
  const ScalarSpace& space = tables.space_of(test);
  const Jet jet{tables.components_of(test), tables.dimension};
  Numbers load(region.halves == 2 ? tables.function_size(test) : tables.load_size(test));
  region.for_patches([&](const Patch& patch) {
    const PointValues factors = KernelCall(tables, kernel, patch).factors(region.halves * jet.size());
    for (int half = 0; half < region.halves; ++half) {
      const auto of_value = factors.middleCols(half * jet.size(), jet.components);
      const auto of_gradient =
          factors.middleCols(half * jet.size() + jet.components, jet.size() - jet.components);
      if ((of_value != 0).any()) space.test_values(patch.halves[half], of_value, load);
      if ((of_gradient != 0).any()) space.test_gradients(patch.halves[half], of_gradient, load);
    }
  });
  if (region.halves == 2) space.layout().add_to_owners(load.data(), jet.components);
  load.resize(tables.load_size(test));
  return load;
}

double integrate(const Region& region, const Kernel& kernel) {
  double sum = 0;
  for (const Patch& patch : region.patches) {
    const CellBlock& block = patch.halves[0];
    if (block.owned)
      sum += (block.weights * KernelCall(region.tables, kernel, patch).factors(1).col(0)).sum();
  }
  return sum_over(region.tables.ranks, sum);
}

}  // namespace nsverify::detail
