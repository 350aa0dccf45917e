#include "schemes/loop/time_loop.hpp"

#include <cmath>

#include "fem/basics/threads.hpp"
#include "fem/prediction.hpp"
#include "harness/planning/courant.hpp"
#include "harness/running/core_share.hpp"
#include "schemes/loop/checkpoint.hpp"
#include "schemes/loop/end_views.hpp"
#include "schemes/loop/floors.hpp"
#include "schemes/loop/initial_velocity.hpp"
#include "schemes/loop/scheme_checks.hpp"
#include "schemes/loop/step_times.hpp"
#include "schemes/loop/suitability.hpp"

namespace nsverify {
namespace {

// Relative, in the time that the flow takes to cross the domain.
constexpr double steady_change = 1e-6;

// Times that are there to be compared are those of one core.
void take_free_cores(const RunSettings& settings) {
  const bool is_timed = settings.wants("seconds") || settings.setup.solver != "auto";
  detail::use_threads(is_timed ? 1 : cores_of_this_process());
}

class Simulation {
 public:
  Simulation(const Scheme& scheme, const Problem& problem, const RunSettings& settings)
      : scheme_(scheme), problem_(problem), settings_(settings) {}

  RunResult run(const RunHooks& hooks) {
    try {
      Checkpoints checkpoints(space_, hooks);
      if (!checkpoints.resume(state_)) start();
      has_started_ = true;
      while (share_done() < 1 && !is_steady()) {
        take_free_cores(settings_);
        take_step();
        hooks.advanced(share_done(), state_.steps_done);
        if (state_.steps_done % steps_between_restarts(space_) != 0 || share_done() == 1) continue;
        on_.restart();
        checkpoints.keep_if_wanted(state_);
      }
      return with_floors(finish());
    } catch (const Breakdown& breakdown) {
      return with_floors(give_up(breakdown));
    } catch (const SchemeMistake& mistake) {
      const std::string where =
          !has_started_ ? " at its start" : fmt::format(" in step {}", state_.steps_done + 1);
      return {.breakdown = "has a mistake",
              .mistake = mistake_sentence(settings_.setup.scheme, where, mistake.what())};
    }
  }

 private:
  double share_done() const { return times_.share_done(state_.steps_done, state_.history.front().time); }

  // A logic error, such as from `at`, is as much the scheme's mistake as ours are. A runtime error is a
  // solver's.
  template <class Call>
  static auto in_scheme(Call call) {
    try {
      return call();
    } catch (const SchemeMistake&) {
      throw;
    } catch (const InputError& error) {
      blame_scheme("it refuses its input late, and not in check_problem(): {}", error.what());
    } catch (const std::runtime_error&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      blame_scheme("it throws {}", in_quotes(error.what()));
    }
  }

  // Over two steps, since Crank-Nicolson leaves an oscillation from one to the next that the means do not
  // see.
  bool is_steady() const {
    const History& history = state_.history;
    if (!problem_.facts.steady || history.size() < 3) return false;
    const double rate = space_.norm(history[0].flow.velocity - history[2].flow.velocity) /
                        (history[0].time - history[2].time);
    return rate < steady_change * scales_.velocity / longest_side(problem_.box) *
                      space_.norm(history[0].flow.velocity);
  }

  void start() {
    State initial{{initial_velocity(scheme_, on_, read_start(settings_.setup.conventions.start)),
                   space_.zero().pressure}};
    const History bare{initial};
    in_scheme([&] { scheme_.start(Step(on_, bare, 1, times_.next(0, 0, 0)), initial); });
    check_initial_state(space_, initial);
    state_.recorder.start(initial);
    state_.guard.start(initial.flow.velocity);
    state_.history = {initial};
  }

  // In errors that are small, or in the pressure's, where short steps amplify it.
  bool tolerance_could_show() const {
    const bool short_steps = scales_.velocity * settings_.dt() < 1e-3 * longest_side(problem_.box);
    return (short_steps && problem_.solution) ||
           state_.recorder.last_error() < 1e-6 * scales_.velocity * std::sqrt(space_.volume());
  }

  State attempt(const Step& step) {
    if (times_.share_done(step.number, step.t_new) == 1) on_.solver.estimate_condition();
    on_.solver.set_exacting(tolerance_could_show());
    on_.solver.begin_step();
    State next = in_scheme([&] { return scheme_.advance(step); });
    check_state(scheme_, step, next);
    if (next.predictor && next.predictor->pressure.values.empty())
      next.predictor->pressure = next.flow.pressure;
    if (bounds_predictor_ && !next.predictor && !next.rejected)
      blame_scheme("it has bounds on a predictor, but its state has none");
    return next;
  }

  // A scheme shows only by taking a step where it needs Oseen's advection. If that was elsewhere than in the
  // last step, it takes this one again.
  State advance(const Step& step) {
    State next = attempt(step);
    if (!step.relies_on_posed_time() || next.rejected || step.where_posed(next) == posed_at_) return next;
    posed_at_ = step.where_posed(next);
    on_.restart();
    on_.solver.take_effort();
    return attempt(Step(on_, state_.history, step.number, step.t_new, posed_at_));
  }

  void take_step() {
    double wish = state_.history.front().next_dt;
    for (int rejected = 0;; ++rejected) {
      attempted_time_ = state_.history.front().time;
      attempted_time_ = times_.next(state_.steps_done, attempted_time_, wish);
      const Step step(on_, state_.history, state_.steps_done + 1, attempted_time_, posed_at_);
      State next = advance_or_reject(step);
      if (!next.rejected) return accept(step, std::move(next), rejected);
      wish = next.next_dt;
    }
  }

  // For a scheme that chooses its steps, one that cannot be solved was too long.
  State advance_or_reject(const Step& step) {
    constexpr double shortest_retry = 1e-6;
    try {
      return advance(step);
    } catch (const Breakdown&) {
      if (!scheme_.chooses_steps() || step.dt < shortest_retry * settings_.end_time) throw;
      on_.restart();
      return {.next_dt = step.dt / 4, .rejected = true};
    }
  }

  void accept(const Step& step, State next, int rejected) {
    History& history = state_.history;
    next.time = step.t_new;
    state_.guard.check(next.flow.velocity, step.t_new, step.dt);
    state_.recorder.add(step, next, on_.solver.take_effort());
    if (scheme_.chooses_steps()) state_.recorder.add_choice(step, rejected);
    next.added_terms.reset();
    history.push_front(std::move(next));
    if (history.size() > std::max(scheme_.history_length(), prediction_depth)) history.pop_back();
    ++state_.steps_done;
  }

  RunResult finish() {
    RunResult result = state_.recorder.finish(state_.history.front(), is_steady());
    add_end_views(space_, problem_, settings_, state_.history.front().flow, result);
    if (!result.spectrum.empty() && gradient_weight_ > 0)
      result.values["cutoff_wavenumber"] = 1 / std::sqrt(gradient_weight_);
    return result;
  }

  RunResult give_up(const Breakdown& breakdown) {
    const int step = state_.history.empty() ? 0 : state_.steps_done + 1;
    RunResult result = state_.recorder.abandon(step, on_.solver.take_effort());
    result.breakdown = fmt::format("{} at step {} (t = {:.4g})", breakdown.what(), step, attempted_time_);
    if (!breakdown.detail().empty()) result.breakdown += ": " + breakdown.detail();
    result.cause = breakdown.cause();
    if (result.cause == BreakdownCause::blow_up) {
      const auto advice = advised_step(scheme_, problem_, settings_);
      result.breakdown += fmt::format(
          ": try dt = {:.2g} or less",
          std::min(settings_.dt() / (advice ? 2 : 4), advice ? step_under(*advice, settings_) : HUGE_VAL));
    }
    return result;
  }

  RunResult with_floors(RunResult result) const {
    result.dofs = space_.dofs();
    set_floors(result, problem_, settings_, scales_, space_.volume(), on_.solver.tolerance());
    return result;
  }

  const Scheme& scheme_;
  const Problem& problem_;
  const RunSettings& settings_;
  Discretisation on_{problem_, settings_, scheme_.penalty_weights()};
  const Space& space_ = on_.space;
  const Scales& scales_ = on_.scales;
  const StepTimes times_{scheme_, settings_};
  const bool bounds_predictor_ =
      scheme_.bounds(1).contains("predictor_l2l2") || scheme_.bounds(1).contains("predictor_l2h1");
  const double gradient_weight_ = scheme_.energy_gradient_weight(settings_.h(), settings_.dt());
  double posed_at_ = 0.5;
  double attempted_time_ = 0;
  bool has_started_ = false;
  LoopState state_{{space_, problem_, settings_, gradient_weight_, on_.solver.reports_counts(),
                    names_of(scheme_.own_quantities())},
                   {space_, on_.boundary, on_.forcing, scales_, settings_.end_time}};
};

}  // namespace

RunResult simulate(const Scheme& scheme, const Problem& problem, const RunSettings& settings,
                   const RunHooks& hooks) {
  take_free_cores(settings);
  return Simulation(scheme, problem.meshed_as(settings), settings).run(hooks);
}

}  // namespace nsverify
