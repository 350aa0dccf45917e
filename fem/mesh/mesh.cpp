#include "fem/mesh/mesh.hpp"

#include "harness/support/modules.hpp"

namespace nsverify::detail {

decltype(&nsverify_make_mesh) load_deal_ii() {
  static auto* const make = module_function<decltype(nsverify_make_mesh)>("deal_ii", "nsverify_make_mesh");
  return make;
}

std::unique_ptr<Mesh> make_mesh(const Problem& problem, const Element& element, int cells) {
  MeshRequest request{mesh_level(problem, element.simplex, cells), element.velocity_degree, world()};
  if (element.velocity_degree == 1) request.level.mesh.bulges.clear();
  if (element.splits_triangles()) request.level.mesh.split_at_centres([](int) { return true; });
  start_mpi();
  use_threads(thread_count());  // or deal.II would take all cores
  std::unique_ptr<Mesh> mesh;
  load_deal_ii()(request, mesh);
  return mesh;
}

}  // namespace nsverify::detail
