#include "schemes/common/step.hpp"

#include <algorithm>
#include <cmath>

#include "fem/initial_projection.hpp"
#include "fem/measures/transfer.hpp"

namespace nsverify {

Step::Step(Discretisation& on, const History& past, int count, double end, double posed_at)
    : space(on.space),
      mass(space.mass()),
      stiffness(space.stiffness()),
      history(past),
      number(count),
      t_old(past.front().time),
      t_new(end),
      dt(t_new - t_old),
      nu(on.viscosity_factor * on.nu),
      h(on.h),
      end_time(on.end_time),
      problem(on.problem),
      on_(on),
      advection_time_((1 - posed_at) * t_old + posed_at * t_new) {}

Velocity Step::convecting(const Velocity& w) const {
  relies_on_posed_time_ = on_.advection.has_value();
  return convecting(w, advection_time_);
}

Velocity Step::convecting(const Velocity& w, double time) const {
  return on_.advection ? interpolate(space, on_.advection->at({{time}})) : w;
}

Load Step::forcing(const TimeLevels& levels) const {
  if (on_.members.empty() || on_.forcing.field().separable()) return forcing_of(on_.forcing, levels);
  // The members' loads are at hand, and their mean's formula is as long as all of theirs.
  Load sum = space.zero_load();
  for (const DataOnMesh& member : on_.members) sum.add(1, forcing_of(member.forcing, levels));
  return sum / static_cast<double>(on_.members.size());
}

FromFormulas<Velocity> Step::forcing_at_points(const TimeLevels& levels) const {
  return {on_.forcing.field().at(levels)};
}

FromFormulas<Velocity> Step::wall_velocity(int side, const TimeLevels& levels) const {
  const auto wall = std::ranges::find(problem.boundaries, side, &Boundary::side);
  if (wall == problem.boundaries.end() || wall->velocity.empty())
    blame_scheme("it asks for the velocity of side {}, which is no wall; see problem.boundaries", side);
  return {on_.wall_velocities.try_emplace(side, wall->velocity, nu).first->second.at(levels)};
}

const CoarseMesh& Step::coarse_mesh(int cells) const {
  if (cells < 1) blame_scheme("it asks for a coarse mesh of {} cells", cells);
  return on_.coarse_meshes.try_emplace(cells, space, problem, cells).first->second;
}

double Step::coefficient(const std::string& name) const {
  if (!on_.coefficients.contains(name))
    blame_scheme("it asks for the coefficient {}, which the problem's equations do not have",
                 in_quotes(name));
  return on_.coefficients.at(name);
}

Load Step::forcing_of(const Forcing& source, const TimeLevels& levels) const {
  if (levels.empty()) blame_scheme("it takes the forcing at no time; pass step.at_end(), or the like");
  double weight = 0;
  for (const auto& level : levels) weight += level.weight;
  if (weight != 0) forcing_times_.insert(mean_time(levels) / weight);
  return source.at(levels);
}

double Step::where_posed(const State& next) const {
  if (forcing_times_.size() != 1 && next.pressure_time.empty()) return 0.5;
  const double time = forcing_times_.size() == 1 ? *forcing_times_.begin() : mean_time(next.pressure_time);
  // Free of the times' round-off, so that it is the same in every step.
  constexpr double parts = 720'720;
  return std::round(parts * (time - t_old) / dt) / parts;
}

const PenaltyMethod& Step::penalty_method() const {
  if (!on_.penalty_method)
    blame_scheme("it asks for the penalty method, but its penalty_weights() gives none");
  on_.penalty_method->set_step(dt);
  return *on_.penalty_method;
}

void Step::blame_for_not_keeping(const std::string& name, std::size_t back) const {
  if (history[back].kept.contains(name)) blame_scheme("it asks for '{}' as another type than it kept", name);
  blame_scheme("it asks for '{}', which {} did not keep", name,
               history[back].time == 0 ? "its start()" : fmt::format("step {}", number - 1 - back));
}

const Operator& Step::constant(const std::string& name, const std::function<Operator()>& make) const {
  if (!on_.constants.contains(name)) on_.constants[name] = make();
  return on_.constants[name];
}

Pressure Step::normalised(Pressure pressure) const {
  return problem.has_outflow() ? std::move(pressure) : space.less_its_mean(std::move(pressure));
}

Pressure Step::initial_pressure() const {
  if (problem.solution) return normalised(l2_projection(space, problem.solution->pressure, nu, 0));
  if (history.back().time != 0)
    blame_scheme("it asks for the initial pressure after the start; take it in start()");
  // The momentum equation for the acceleration, whose boundary values come from a one-sided difference.
  const Velocity& initial = history.back().flow.velocity;
  const double delay = 1e-5 * end_time;
  const Velocity acceleration =
      (4 * boundary_values(delay) - 3 * boundary_values(0) - boundary_values(2 * delay)) / (2 * delay);
  const Load force = on_.forcing.at(at(0)) - (nu * stiffness + convection(initial, 0)) * initial;
  Equation equation{mass, force};
  if (const auto penalty = equal_order_penalty(space)) equation.continuity.lhs = *penalty / (h * h);
  return SaddlePointSolver(space, on_.boundary, "auto").solve(equation, acceleration, space.zero()).pressure;
}

std::optional<Velocity> Step::exact_velocity(double time) const {
  if (!problem.solution) return std::nullopt;
  if (!on_.solution) on_.solution.emplace(problem.solution->velocity, nu);
  return interpolate(space, on_.solution->at(at(time)));
}

double Step::velocity_scale() const {
  // A force acts until the time ends, or until the fluid has crossed the domain.
  const double force = on_.scales.driving_force;
  const double gained = std::min(force * end_time, std::sqrt(force * longest_side(problem.box)));
  return std::sqrt(space.volume()) * (on_.scales.velocity > 0 ? on_.scales.velocity : gained);
}

std::optional<Flow> Step::projected_solution() const {
  const auto& solution = on_.problem.solution;
  if (!solution) return std::nullopt;
  return Flow{l2_projection(space, solution->velocity, nu, t_new),
              l2_projection(space, solution->pressure, nu, mean_time(at_midpoint()))};
}

Velocity Step::velocity_at_pressure(const State& next) const {
  const double share = (mean_time(next.pressure_time) - t_old) / dt;
  return Velocity(sum_of({{share, &next.flow.velocity.values}, {1 - share, &u().values}}));
}

}  // namespace nsverify
