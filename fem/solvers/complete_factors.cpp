#include "fem/solvers/complete_factors.hpp"

#include "fem/solvers/tiled_inverse.hpp"

namespace nsverify::detail {

std::unique_ptr<MatrixInverse> complete_factors(const LinearSystem& system) {
  // The zeros of a form over the boundary would join components that nothing else joins, and add to the fill.
  const auto list_nonzeros = [&](MatrixEntries& entries) {
    entries.drops_zeros = true;
    system.list_entries(entries);
  };
  if (size_of(system.ranks()) == 1) {
    auto tiled = std::make_unique<TiledInverse>(system.size(), system.field_size());
    tiled->set(list_nonzeros);
    if (tiled->is_accurate()) return tiled;
  }
  auto pivoted = petsc().inverse(MatrixInverse::Method::pivoted_lu, system.ranks(), system.size());
  pivoted->set(list_nonzeros);
  return pivoted;
}

}  // namespace nsverify::detail
