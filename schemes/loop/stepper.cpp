#include "schemes/loop/stepper.hpp"

#include "fem/prediction.hpp"
#include "schemes/loop/initial_velocity.hpp"
#include "schemes/loop/scheme_checks.hpp"

namespace nsverify {
namespace {

// The solvers throw only a Breakdown, so any other exception is the scheme's.
template <class Call>
auto in_scheme(Call call) {
  try {
    return call();
  } catch (const SchemeMistake&) {
    throw;
  } catch (const InputError& error) {
    blame_scheme("it refuses its input during the run, which belongs in check_problem(): {}", error.what());
  } catch (const Breakdown&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    blame_scheme("it throws {}", in_quotes(error.what()));
  } catch (...) {
    blame_scheme("it throws something that is no std::exception");
  }
}

int states_looked_at(const Scheme& scheme) {
  return std::max(static_cast<int>(scheme.history_length()), 1);
}

}  // namespace

int depth_of_exact_history(const Scheme& scheme) {
  return 2 * states_looked_at(scheme) - 1;
}

Stepper::Stepper(const Scheme& scheme, Discretisation& on, const Conventions& conventions, bool is_prescribed)
    : scheme_(scheme),
      on_(on),
      start_(read_start(conventions.start)),
      steps_before_zero_(conventions.has_exact_history() && on.problem.solution ? states_looked_at(scheme)
                                                                                : 0),
      is_prescribed_(is_prescribed),
      bounds_predictor_(scheme.bounds(1).contains("predictor_l2l2") ||
                        scheme.bounds(1).contains("predictor_l2h1")),
      posed_at_(scheme.declared_time_level().value_or(0.5)) {}

History Stepper::start(double dt) {
  return steps_before_zero_ > 0 ? exact_history(dt)
                                : History{started({initial_state(scheme_, on_, start_)}, dt)};
}

History Stepper::start_from(Velocity initial, double dt) const {
  const bool has_more = !on_.fields.empty() || !on_.members.empty();
  State state = has_more ? initial_state(scheme_, on_, Start::interpolant) : State{on_.space.zero()};
  state.flow.velocity = std::move(initial);
  return {started({state}, dt)};
}

// The scheme's start fills `kept`. Its numbers, which may count time, stay as they start. The functions that
// it keeps are a part of the steady state.
History Stepper::at_rest_in(const State& state, double dt) const {
  State copy{.flow = state.flow, .fields = state.fields, .members = state.members};
  copy.kept = started({copy}, dt).kept;
  copy.predictor = state.predictor;
  for (const auto& [name, value] : state.kept) {
    if (!std::holds_alternative<double>(value)) copy.kept[name] = value;
  }
  History history;
  for (int back = 0; back < std::max(states_looked_at(scheme_), 2); ++back) {
    copy.time = -back * dt;
    copy.pressure_time = Step::at(copy.time);
    history.push_back(copy);
  }
  return history;
}

State Stepper::started(const History& history, double dt) const {
  State initial = history.front();
  in_scheme([&] { scheme_.start(Step(on_, history, 1, initial.time + dt), initial); });
  check_initial_state(on_.space, initial);
  return initial;
}

// The oldest states are the solution's alone. The scheme takes the steps from those to t = 0 itself, so that
// it gets past its own start and fills `kept`. The solution then replaces each of their flows.
History Stepper::exact_history(double dt) {
  const auto exact = [&](double time, const TimeLevels& pressure_time) {
    Pressure p = on_.space.zero().pressure;
    for (const auto& [at, weight] : pressure_time)
      p.add(weight, l2_projection(on_.space, on_.problem.solution->pressure, on_.nu, at));
    State state = initial_state(scheme_, on_, start_, time);
    state.flow.pressure = on_.problem.has_outflow() ? p : on_.space.less_its_mean(p);
    return state;
  };
  History history;
  for (int back = depth_of_exact_history(scheme_); back >= 0; --back) {
    const double time = -back * dt;
    if (back >= steps_before_zero_) {
      history.push_front(exact(time, Step::at(time)));
      const Flow flow = history.front().flow;
      history.front() = started(history, dt);
      history.front().flow = flow;
      continue;
    }
    State next = take(history, steps_before_zero_ - back, time);
    State& state = history.emplace_front(exact(time, next.rejected ? Step::at(time) : next.pressure_time));
    if (next.predictor) state.predictor = state.flow;
    state.kept = std::move(next.kept);
  }
  on_.solver.take_effort();
  return history;
}

State Stepper::attempt(const Step& step) {
  if (estimates_condition) on_.solver.estimate_condition();
  on_.solver.set_exacting(is_exacting);
  on_.solver.begin_step();
  State next = in_scheme([&] { return scheme_.advance(step); });
  if (is_prescribed_ && scheme_.chooses_steps() && std::exchange(next.rejected, false) &&
      next.flow.velocity.values.empty())
    throw Breakdown("rejected a prescribed step");
  check_state(scheme_, step, next);
  if (next.predictor && next.predictor->pressure.values.empty())
    next.predictor->pressure = next.flow.pressure;
  if (bounds_predictor_ && !next.predictor && !next.rejected)
    blame_scheme("it has bounds on a predictor, but its state has none");
  next.time = step.t_new;
  return next;
}

// A scheme that declares no time level shows only by taking a step where it needs Oseen's advection. If that
// was elsewhere than in the last step, it takes this one again.
State Stepper::take(const History& history, int number, double time) {
  const Step first_try = step(history, number, time);
  State next = attempt(first_try);
  if (scheme_.declared_time_level() || !first_try.relies_on_posed_time() || next.rejected ||
      first_try.where_posed(next) == posed_at_)
    return next;
  posed_at_ = first_try.where_posed(next);
  on_.restart();
  on_.solver.take_effort();
  return attempt(step(history, number, time));
}

State Stepper::advance(const History& history, int number, double time) {
  return take(history, steps_before_zero_ + number, time);
}

void Stepper::append(History& history, State next) const {
  history.front().added_terms.reset();
  history.push_front(std::move(next));
  if (history.size() > std::max(scheme_.history_length(), prediction_depth)) history.pop_back();
  // The older states serve only for first guesses, and the watch for a steady flow looks two back.
  if (const std::size_t needed = std::max<std::size_t>(scheme_.history_length(), 3); history.size() > needed)
    history[needed].members.clear();
}

}  // namespace nsverify
