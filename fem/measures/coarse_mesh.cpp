#include "fem/measures/coarse_mesh.hpp"

#include "fem/assembly/tables.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify {

CoarseMesh::CoarseMesh(const Space& fine, const Problem& problem, int cells)
    : fine_(fine),
      coarse_(problem, {"the coarse mesh", fine.element().simplex, 1, 1}, cells),
      at_coarse_nodes_(fine, PointEvaluator::Field::velocity, exported_nodes(coarse_)),
      at_fine_nodes_(coarse_, PointEvaluator::Field::velocity, exported_nodes(fine)) {
  const detail::ScalarSpace& space = coarse_.tables().velocity;
  mass_ = detail::ScalarSolver::factor(space.layout(), *space.pattern, space.mass);
}

CoarseMesh::~CoarseMesh() = default;

Numbers CoarseMesh::on_fine_mesh(const Numbers& exported) const {
  const detail::Layout& layout = fine_.tables().velocity.layout();
  const Numbers values = at_fine_nodes_(exported);
  return layout.scatter(values, static_cast<int>(std::ssize(values) / layout.total()));
}

// A coarse shape function is a sum of fine ones, with its values at their nodes as the weights.
Numbers CoarseMesh::projection_of(const Numbers& load, FunctionKind kind) const {
  const int components = fine_.tables().components_of(kind);
  const detail::Layout& layout = coarse_.tables().velocity.layout();
  const Numbers coarse_load =
      at_fine_nodes_.load_of(fine_.tables().velocity.layout().gather(load, components));
  return on_fine_mesh(layout.gather(mass_->solution(layout, coarse_load, components), components));
}

}  // namespace nsverify
