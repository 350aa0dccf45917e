#include "schemes/loop/steady_iteration.hpp"

#include <algorithm>
#include <cmath>

#include "fem/basics/ranks.hpp"
#include "fem/fixed_point.hpp"
#include "schemes/loop/stepper.hpp"

namespace nsverify {
namespace {

// The unit is a crossing time. A step of this length is a step of Newton's method for all purposes.
constexpr double endless_step = 1e9;
// The first change from a neighbouring steady state, beyond which it is no longer near.
constexpr double change_from_near = 0.5;
// Below this relative change, one that stops falling is round-off.
constexpr double change_near_round_off = 1e-7;

// A function that goes to zero is measured against this share of its data, or of its largest size.
constexpr double share_at_rest = 1e-3;

// All the functions of a state. The pressures follow the velocities, so they come last, and are not measured.
struct StateFunctions {
  std::vector<Numbers*> all;
  std::size_t measured = 0;

  explicit StateFunctions(State& state) {
    std::vector<Flow*> flows{&state.flow};
    for (Flow& member : state.members) flows.push_back(&member);
    if (state.predictor) flows.push_back(&*state.predictor);
    for (Flow* flow : flows) all.push_back(&flow->velocity.values);
    for (auto& field : state.fields)
      all.push_back(std::visit([](auto& function) { return &function.values; }, field.second));
    add_kept<Velocity>(state);
    measured = all.size();
    for (Flow* flow : flows) all.push_back(&flow->pressure.values);
    add_kept<Pressure>(state);
  }

  template <class Function>
  void add_kept(State& state) {
    for (auto& kept : state.kept) {
      if (auto* function = std::get_if<Function>(&kept.second)) all.push_back(&function->values);
    }
  }

  std::pair<std::size_t, std::size_t> shape() const { return {all.size(), measured}; }
};

[[noreturn]] void give_up_after(int iterations, double change, std::string_view advice) {
  throw Breakdown("found no steady state", fmt::format("after {} the relative change is {:.1e}; {}",
                                                       counted(iterations, "iteration"), change, advice));
}

}  // namespace

bool is_prescribed_somewhere(const Discretisation& on) {
  const auto holds = [&](const BoundaryValues& boundary, std::size_t components) {
    std::vector<bool> is_free(components, true);
    for (std::size_t k = 0; k < boundary.fixed().size(); ++k)
      is_free[k % components] = is_free[k % components] && !boundary.fixed()[k];
    return std::none_of(is_free.begin(), is_free.end(), on_all_ranks);
  };
  const int d = on.space.dimension();
  return holds(on.boundary, d) && std::ranges::all_of(on.problem.fields, [&](const FurtherField& field) {
           return holds(on.fields.at(field.name()).boundary, field.equation.components(d));
         });
}

// It is that of convection, or of diffusion if that is faster. An inviscid fluid at rest takes the end time.
double SteadyIteration::crossing_time(const State& state) const {
  const FlowScales scales = scales_at(state);
  const double speed = std::max({scales.velocity, on_.scales.advection, on_.nu / scales.length});
  return speed > 0 ? scales.length / speed : on_.end_time;
}

double SteadyIteration::velocity_size(const State& state) const {
  const FlowScales scales = scales_at(state);
  return std::max(on_.space.norm(state.flow.velocity),
                  std::max(share_at_rest * scales.velocity, scales.round_off / tolerance_) *
                      std::sqrt(on_.space.volume()));
}

double SteadyIteration::relative_change(const State& from, const State& to) {
  const Space& space = on_.space;
  const double size = velocity_size(to);
  double largest = 0;
  const auto add = [&](double change, double of) {
    if (!std::isfinite(change)) throw Breakdown("found no steady state", "the iteration diverged");
    if (change > 0) largest = std::max(largest, change / of);
  };
  add(space.norm(to.flow.velocity - from.flow.velocity), size);
  const auto add_velocity = [&](const Velocity& before, const Velocity& now) {
    add(space.norm(now - before), std::max(size, space.norm(now)));
  };
  for (std::size_t j = 0; j < to.members.size(); ++j)
    add_velocity(from.members[j].velocity, to.members[j].velocity);
  if (to.predictor) add_velocity(from.of(Stage::predictor).velocity, to.predictor->velocity);
  for (const auto& kept : to.kept) {
    const auto* before = from.find<Velocity>(kept.first);
    const auto* now = std::get_if<Velocity>(&kept.second);
    if (before != nullptr && now != nullptr) add_velocity(*before, *now);
  }
  for (const auto& field : to.fields) {
    std::visit(
        [&]<class Function>(const Function& now) {
          const double norm = space.norm(now);
          double& most = largest_norms_[field.first];
          most = std::max(most, norm);
          add(space.norm(now - std::get<Function>(from.fields.at(field.first))),
              std::max(norm, share_at_rest * most));
        },
        field.second);
  }
  return largest;
}

// Where the pressure is a part of the state, as in a splitting, its change moves the velocity in the next
// step.
double SteadyIteration::change_by_pressure(const State& from, const State& to, double dt) const {
  const Pressure change = to.flow.pressure - from.flow.pressure;
  const double norm = std::sqrt(std::abs(on_.space.apply(on_.space.pressure_mass() * change, change)));
  return norm == 0
             ? 0
             : norm * std::min(dt, crossing_time(to)) / longest_side(on_.problem.box) / velocity_size(to);
}

std::optional<State> SteadyIteration::newton_step(const State& state, double dt) {
  const History history{state};
  // Each solve starts from the present iterate, and not from a prediction.
  on_.side_results = {};
  on_.joint_results.clear();
  on_.solver.begin_step();
  on_.solver.expect_steady_jacobians();
  std::optional<State> next = scheme_.newton_step(Step(on_, history, 1, state.time + dt, 1));
  has_jacobian_ = next.has_value();
  if (next) ++count_;
  return next;
}

// None if the changes do not fall, so that it cannot wander to a far branch of solutions.
std::optional<State> SteadyIteration::converge(State state, double largest_first_change, double tolerance) {
  constexpr double least_fall = 0.7;
  Convergence convergence(tolerance, change_near_round_off);
  const double dt = endless_step * crossing_time(state);
  try {
    for (double allowed = largest_first_change;;) {
      std::optional<State> next = newton_step(state, dt);
      if (!next) return std::nullopt;
      const double change = relative_change(state, *next);
      if (convergence.is_reached_with(change)) return next;
      if (change > std::max(allowed, change_near_round_off)) return std::nullopt;
      allowed = least_fall * change;
      state = std::move(*next);
    }
  } catch (const Breakdown&) {
    on_.restart();  // the Jacobian is singular, or nearly so
    return std::nullopt;
  }
}

// The viscosity is raised until Newton's method converges from the guess, and then lowered by ratios that
// adapt. None if the branch of solutions turns back before the run's viscosity.
std::optional<State> SteadyIteration::continue_in_viscosity(const State& guess) {
  constexpr double largest_factor = 1e6;
  constexpr double tolerance_on_the_way = 1e-2;
  constexpr double least_ratio = 1.03;
  constexpr int most_tries = 60;
  const auto solved_with = [&](double factor, const State& start, double largest_first_change) {
    on_.viscosity_factor = factor;
    auto state = converge(start, largest_first_change, factor == 1 ? tolerance_ : tolerance_on_the_way);
    on_.viscosity_factor = 1;
    return state;
  };
  double factor = 1;
  std::optional<State> state = solved_with(factor, guess, HUGE_VAL);
  while (!state && has_jacobian_ && on_.nu > 0 && factor < largest_factor)
    state = solved_with(factor *= 10, guess, HUGE_VAL);
  double ratio = 3;
  for (int tries = 0; state && factor > 1; ++tries) {
    if (ratio < least_ratio || tries == most_tries) return std::nullopt;
    const double lower = std::max(factor / ratio, 1.0);
    if (auto next = solved_with(lower, *state, change_from_near)) {
      state = std::move(next);
      factor = lower;
      ratio = std::pow(ratio, 1.3);
    } else {
      ratio = std::sqrt(factor / lower);
    }
  }
  return state;
}

// Pseudo-transient continuation: each step is one of the linearly implicit Euler method, and its length is
// chosen so that the velocity changes by a given share. Near the steady state the steps grow without bound.
std::optional<State> SteadyIteration::continue_in_pseudo_time(State state) {
  constexpr int most_steps = 200;
  constexpr double first_step = 0.1;  // in crossing times
  constexpr double wanted_share = 0.1;
  constexpr double largest_share = 0.3;
  constexpr double largest_factor = 5;
  // Only from this length on does a small change show a steady state.
  constexpr double long_step = 1e3;
  Convergence convergence(tolerance_, change_near_round_off);
  double dt = first_step * crossing_time(state);
  double change = HUGE_VAL;
  for (int step = 0; step < most_steps; ++step) {
    const double crossing = crossing_time(state);
    const double size = std::sqrt(on_.space.volume()) * longest_side(on_.problem.box) / crossing;
    std::optional<State> next = newton_step(state, dt);
    if (!next) return std::nullopt;
    const double share = on_.space.norm(next->flow.velocity - state.flow.velocity) / size;
    // The first step also meets the boundary values and the continuity equation, however short it is.
    if (share <= largest_share || step == 0) {
      change = relative_change(state, *next);
      if (dt >= long_step * crossing && convergence.is_reached_with(change)) return next;
      state = std::move(*next);
    }
    const double factor = std::isfinite(share) ? wanted_share / share : 0;
    dt = std::min(dt * std::clamp(factor, 1 / largest_factor, largest_factor), endless_step * crossing);
  }
  give_up_after(most_steps, change, "the flow may have none, or the mesh may be too coarse for it");
}

std::optional<State> SteadyIteration::by_newton(const Guess& guess) {
  if (!is_prescribed_somewhere(on_)) return std::nullopt;
  std::optional<State> state =
      guess.is_near ? converge(guess.state, change_from_near, tolerance_) : std::nullopt;
  if (!state) state = continue_in_viscosity(guess.state);
  if (!state && has_jacobian_) state = continue_in_pseudo_time(guess.state);
  on_.restart();
  return state;
}

SteadyState SteadyIteration::own_step(const State& state, double dt) {
  Stepper stepper(scheme_, on_, settings_.setup.conventions, true);
  stepper.is_exacting = false;
  on_.side_results = {};
  on_.joint_results.clear();
  History before = stepper.at_rest_in(state, dt);
  State after = stepper.advance(before, static_cast<int>(before.size()), dt);
  return {std::move(before), std::move(after)};
}

std::optional<SteadyState> SteadyIteration::accelerate(State state, double dt, int most_steps) {
  // A short step changes little, but a solve leaves a change of its own. Accelerated changes do not fall in
  // every step, so only the smallest can be told for round-off.
  constexpr double change_of_a_solve = 10 * LinearSolver::tight_tolerance;
  Convergence convergence(std::max(tolerance_ * std::min(1.0, dt / crossing_time(state)), change_of_a_solve),
                          10 * change_of_a_solve);
  std::optional<FunctionMixer> mixer;
  for (int step = 0; step < most_steps; ++step, ++count_) {
    SteadyState stepped = own_step(state, dt);
    State& before = stepped.before.front();
    last_change_ =
        std::max(relative_change(before, stepped.after), change_by_pressure(before, stepped.after, dt));
    if (convergence.is_reached_with(last_change_)) return stepped;
    const StateFunctions iterate(before);
    const StateFunctions image(stepped.after);
    // The first step may add functions to the state, such as a predictor.
    if (iterate.shape() != image.shape()) {
      mixer.reset();
    } else {
      if (!mixer) mixer.emplace(on_.space, image.measured);
      mixer->mix(iterate.all, image.all);
    }
    state = std::move(stepped.after);
  }
  return std::nullopt;
}

SteadyState SteadyIteration::by_own_steps(const State& guess) {
  constexpr double long_step = 10;  // in crossing times
  constexpr int most_long_steps = 150;
  constexpr int most_steps = 2000;
  // The run's own step is the cheapest to solve, and is enough to confirm Newton's result.
  if (auto confirmed = accelerate(guess, settings_.dt(), 1)) return *std::move(confirmed);
  const double dt = long_step * crossing_time(guess);
  const bool is_explicit = scheme_.courant_condition(on_.space.element().velocity_degree).has_value();
  if (!scheme_.steady_state_depends_on_dt() && !is_explicit && dt > settings_.dt()) {
    try {
      if (auto steady = accelerate(guess, dt, most_long_steps)) return *std::move(steady);
    } catch (const Breakdown&) {
      on_.restart();  // the run's own step may still do
    }
  }
  if (auto steady = accelerate(guess, settings_.dt(), most_steps)) return *std::move(steady);
  give_up_after(most_steps, last_change_, "try another dt, or leave out --steady");
}

}  // namespace nsverify
