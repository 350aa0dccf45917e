#include "fem/solvers/preconditioners/block.hpp"

#include <algorithm>
#include <cmath>

#include "fem/solvers/flow_system.hpp"

namespace nsverify {
namespace {

using Method = detail::ScalarSolver::Method;

const Register<BlockTriangular> registered({
    .name = "block",
    .summary =
        "block triangular: algebraic multigrid on the velocity, and the Cahouet-Chabard Schur complement",
    .source = "Cahouet and Chabard (1988); hypre's BoomerAMG",
    .equations =
        "P = [A, -B^T; 0, -S],  S^-1 = m L^-1 + nu M^-1,  where A = m mass + nu stiffness + convection\n"
        "L, M: the pressure's Laplacian and mass matrix\n"
        "A and L: one V-cycle;  M: one symmetric Gauss-Seidel sweep\n"
        "Grad-div's weight is added to nu. Where it outweighs the rest of A, all components are factored "
        "together.",
});

}  // namespace

BlockTriangular::BlockTriangular(Parameters& parameters)
    : method_(parameters.option("blocks", {"multigrid", "lu"}, "how the scalar blocks are inverted") == "lu"
                  ? Method::factors
                  : Method::multigrid) {}

void BlockTriangular::update(detail::LinearSystem& system) {
  system_ = &system;
  flow_ = dynamic_cast<const detail::FlowSystem*>(&system);
  field_.update(system);
  if (flow_ != nullptr) schur_.update(*flow_);
}

void BlockTriangular::apply(const double* r, double* z) {
  const int velocities = system_->field_size();
  const double* push = nullptr;
  if (flow_ != nullptr) {
    const Numbers& pressure = schur_.solve(*flow_, r + velocities);
    std::copy_n(pressure.begin(), system_->size() - velocities, z + velocities);
    push = flow_->pressure_load(pressure.data()).data();
  }
  load_.resize(velocities);
  detail::for_ranges(velocities, detail::entries_of_a_task, [&](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) load_[i] = r[i] + (push != nullptr ? push[i] : 0);
  });
  system_->clear_fixed(load_.data());
  field_.solve(load_.data(), z);
  system_->clear_fixed(z);  // the scalar block knows no slip walls
}

double BlockTriangular::bytes(const SpaceSize& size) const {
  if (!size.continuous_pressure)
    refuse("the preconditioner 'block' needs a continuous pressure; try 'frozen'");
  const double n = kind_ == detail::FieldInverse::Kind::whole
                       ? size.velocity_nodes
                       : size.dofs - size.dimension * size.velocity_nodes;
  const double fill = size.dimension == 2 ? 100 * n * std::log2(n) : 60 * std::pow(n, 1.5);
  return 100 * size.entries + (method_ == Method::multigrid ? 0 : fill);
}

}  // namespace nsverify
