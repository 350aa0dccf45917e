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

void BlockTriangular::set_laplacian(double shift) {
  const detail::ScalarSpace& space = system_->tables().pressure;
  if (!laplacian_) {
    // The pressure has a Dirichlet condition where the velocity has none.
    laplacian_ = detail::ScalarSolver::make(space.layout(), method_, space.nodes_on(flow_->outflow_sides()));
    mass_.emplace(*space.pattern, space.mass);
    pressure_.resize(space.layout().local());
  }
  Numbers laplacian = space.stiffness;
  add_scaled(laplacian, shift_ = shift, space.mass);
  laplacian_->set(*space.pattern, laplacian);
}

// In an eigenvalue s of the Laplacian, S = s/(m + nu s) + c + k s, where the continuity equation has
// c mass + k stiffness. Grad-div acts on gradients as viscosity does.
void BlockTriangular::update_schur_complement() {
  const detail::Tables& tables = system_->tables();
  const double m = system_->form().mass_weight;
  const double nu = system_->form().stiffness_weight + system_->form().grad_div_weight;
  const auto& term = flow_->continuity().lhs;
  const double c = term ? term->scalar.mass_weight : 0;
  const double slope = 1 + c * nu + (term ? term->scalar.stiffness_weight * m : 0);
  const double shift = c * m / slope;
  mass_factor_ = nu / slope;
  laplacian_factor_ = (m - nu * shift) / slope;
  // Far below the least eigenvalue that is not zero, it makes the Neumann problem regular.
  const double least_shift = 1e-4 * std::pow(tables.pressure.volume, -2.0 / tables.dimension);
  if (const double wanted = std::max(shift, least_shift); std::abs(wanted - shift_) > 0.01 * wanted)
    set_laplacian(wanted);
}

void BlockTriangular::update(detail::LinearSystem& system) {
  system_ = &system;
  flow_ = dynamic_cast<const detail::FlowSystem*>(&system);
  from_weights_ ? field_.update_from_weights(system) : field_.update(system);
  if (flow_ != nullptr) update_schur_complement();
}

void BlockTriangular::apply(const double* r, double* z) {
  const int velocities = system_->field_size();
  const int pressures = system_->size() - velocities;
  scratch_.resize(std::max(velocities, pressures));
  if (flow_ != nullptr) {
    std::fill(pressure_.begin() + pressures, pressure_.end(), 0);  // each rank sweeps its own block
    mass_->forward_from_zero(r + velocities, pressure_.data(), 1);
    mass_->backward(r + velocities, pressure_.data(), 1);
    laplacian_->solve(r + velocities, scratch_.data(), 1);
    for (int i = 0; i < pressures; ++i)
      z[velocities + i] = pressure_[i] = -(mass_factor_ * pressure_[i] + laplacian_factor_ * scratch_[i]);
    system_->tables().pressure.layout().update_ghosts(pressure_.data(), 1);
  }
  const double* load = flow_ != nullptr ? flow_->pressure_load(pressure_.data()).data() : nullptr;
  detail::for_ranges(velocities, detail::entries_of_a_task, [&](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) scratch_[i] = r[i] + (load != nullptr ? load[i] : 0);
  });
  system_->clear_fixed(scratch_.data());
  field_.solve(scratch_.data(), z);
  system_->clear_fixed(z);  // the scalar block knows no slip walls
}

double BlockTriangular::bytes(const SpaceSize& size) const {
  if (!size.continuous_pressure)
    refuse("the preconditioner 'block' needs a continuous pressure; try 'frozen'");
  const double n = two_level_ ? size.dofs - size.dimension * size.velocity_nodes : size.velocity_nodes;
  const double fill = size.dimension == 2 ? 100 * n * std::log2(n) : 60 * std::pow(n, 1.5);
  return 100 * size.entries + (method_ == Method::multigrid ? 0 : fill);
}

}  // namespace nsverify
