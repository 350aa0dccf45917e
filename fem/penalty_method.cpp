#include "fem/penalty_method.hpp"

#include <cmath>

#include "fem/assembly/tables.hpp"
#include "fem/solvers/anderson.hpp"
#include "fem/solvers/scalar_solver.hpp"
#include "fem/solvers/stall.hpp"

namespace nsverify {

PenaltyMethod::PenaltyMethod(const Space& space, const Problem& problem, double viscosity, double dt,
                             const PenaltyWeights& weights, SaddlePointSolver* solver)
    : PenaltyForms(space, problem, viscosity, weights),
      space_(space),
      nu_(viscosity),
      dt_(dt),
      solver_(solver) {
  if (solver == nullptr)
    solver_ = &own_solver_.emplace(space, own_boundary_.emplace(space, problem, viscosity), "auto");
}

PenaltyMethod::~PenaltyMethod() = default;

void PenaltyMethod::set_step(double dt) {
  constexpr double round_off_of_times = 1e-8;
  if (std::abs(dt - dt_) <= round_off_of_times * dt_) return;
  dt_ = dt;
  diffusion_.reset();
  stokes_.reset();
}

Velocity PenaltyMethod::project(const Load& load) const {
  const detail::ScalarSpace& space = space_.tables().velocity;
  require_size(load.values.size(), space_.dimension() * space.layout().owned());
  if (!mass_) mass_ = detail::ScalarSolver::factor(space.layout(), *space.pattern, space.mass);
  return Velocity(mass_->solution(space.layout(), load.values, space_.dimension()));
}

Operator PenaltyMethod::with_diffusion() const {
  return space_.mass() / dt_ + (nu_ * space_.stiffness() + nitsche()) / 2;
}

// Each solve starts from zero, so that it does not depend on those before a checkpoint.
Flow PenaltyMethod::solved(CoupledEquations& system, Numbers load) const {
  detail::CoupledPart& part = system.data().parts.front();
  part.equation.rhs.values = std::move(load);
  std::ranges::fill(part.value.velocity.values, 0);
  std::ranges::fill(part.value.pressure.values, 0);
  system.declare_constant();
  solver_->solve(system);
  return part.value;
}

Velocity PenaltyMethod::diffuse(const Load& load) const {
  if (!diffusion_) {
    const auto change = diffusion_.emplace().add(Sought<Velocity>{space_.zero().velocity});
    diffusion_->set(change, with_diffusion(), {});
  }
  return solved(*diffusion_, load.values).velocity;
}

Pressure PenaltyMethod::poisson(Numbers rhs) const {
  if (!laplacian_) {
    const auto pressure =
        laplacian_.emplace().add(Sought<Pressure>{space_.zero().pressure, &solver_->boundary()});
    laplacian_->set(pressure, space_.pressure_stiffness(), {});
  }
  return Pressure(solved(*laplacian_, std::move(rhs)).velocity.values);
}

Flow PenaltyMethod::stokes(const Load& load, const Velocity& old, double time) const {
  if (!stokes_) {
    const auto change = stokes_.emplace().add(Sought<Flow>{space_.zero()});
    stokes_->set(change, {with_diffusion(), {}, {.lhs = pressure_penalty()}});
    stokes_->couple(change, CoupledEquations::pressure_of(change), pressure_on_walls());
    stokes_->couple(CoupledEquations::pressure_of(change), change, flux_through_walls());
  }
  stokes_->data().parts.front().equation.continuity.rhs = PressureLoad(convergence(old, {{time}}));
  Flow flow = solved(*stokes_, load.values);
  flow.velocity.add(1, old);
  return flow;
}

Flow PenaltyMethod::stokes(const std::function<Load(const Velocity&)>& load, const Velocity& old, double time,
                           Velocity guess, int& iterations) const {
  const detail::Layout& layout = space_.tables().velocity.layout();
  const auto size_of = [&](const Velocity& u) {
    return std::sqrt(layout.dot(u.values, u.values, space_.dimension()));
  };
  detail::Anderson anderson(layout.ranks(), space_.dimension() * layout.owned());
  detail::Changes changes;
  const double tolerance = std::max(LinearSolver::tight_tolerance, solver_->tolerance());
  for (iterations = 1;; ++iterations) {
    Flow flow = stokes(load(guess), old, time);
    const double change = size_of(flow.velocity - guess);
    changes.add(change, tolerance * size_of(flow.velocity));
    // The pressure's part of the load leaves round-off in a fluid at rest too. It counts only once the
    // changes have stopped falling, so that a hydrostatic pressure loosens nothing.
    const double size =
        size_of(flow.velocity) + dt_ / longest_side(space_.tables().box) *
                                     std::sqrt(layout.dot(flow.pressure.values, flow.pressure.values, 1));
    if (changes.have_ended() && change <= tolerance * size) return flow;
    if (iterations == detail::max_nonlinear_iterations || !std::isfinite(change)) {
      throw Breakdown("did not converge",
                      fmt::format("after {} nonlinear iterations the relative change is {:.1e}", iterations,
                                  change / size));
    }
    guess.values = anderson.next(guess.values, flow.velocity.values);
  }
}

}  // namespace nsverify
