#include "schemes/loop/floors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "fem/solvers/linear_solver.hpp"

namespace nsverify {
namespace {

// A solve ends at a residual of a few roundings; see `LinearSystem::round_off`.
constexpr double roundings_of_a_solve = 10;

}  // namespace

FlowScales::FlowScales(const Discretisation& on, double largest_norm)
    : length(longest_side(on.problem.box)),
      velocity(std::max(on.scales.velocity, largest_norm / std::sqrt(on.space.volume()))),
      rate(std::max({1 / on.end_time, on.nu / (length * length),
                     (on.problem.advection.empty() ? velocity : on.scales.advection) / length})),
      balanced_velocity(std::max(on.scales.pressure / length, on.scales.forcing) / rate),
      // What the pressure balances, and grad-div, loosen no tolerance. They leave only their roundings.
      round_off(LinearSolver::tight_tolerance * velocity +
                roundings_of_a_solve * std::numeric_limits<double>::epsilon() *
                    (balanced_velocity + on.solver.largest_grad_div() / (on.h * on.h * rate) * velocity)) {}

void set_floors(RunResult& result, const Discretisation& on, const RunSettings& settings,
                const FlowScales& scales) {
  const double length = scales.length;
  const double rate = scales.rate;
  const double time = settings.end_time;
  // A residual is amplified by the mesh's differences, and adds up over the steps.
  const double amplified = std::sqrt(on.space.volume()) * (length / settings.h() + settings.steps);
  result.round_off = result.solver_floor = amplified * scales.round_off;
  // The solvers whose iterations are counted measure their residual against the whole right-hand side.
  if (on.solver.reports_counts()) {
    const double velocity = scales.velocity + on.scales.pressure / (length * rate);
    result.solver_floor = std::max(result.round_off, amplified * on.solver.tolerance() * velocity);
  }

  const double over_time = std::sqrt(time);
  result.floor_factors = {{"u_h1", 1 / length},
                          {"u_maxh1", 1 / length},
                          {"u_l2l2", over_time},
                          {"predictor_l2l2", over_time},
                          {"u_l2h1", over_time / length},
                          {"predictor_l2h1", over_time / length},
                          {"u_weighted_maxl2", std::min(time, 1.0)},
                          {"dudt_l2l2", over_time * rate},
                          {"p_l2", length * rate},
                          {"p_mean_l2", length * rate},
                          {"p_l1l2", length * rate * time}};
}

}  // namespace nsverify
