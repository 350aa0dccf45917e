#include "schemes/audit/trial.hpp"

#include <cmath>

#include "fem/measures/transfer.hpp"
#include "schemes/loop/scheme_checks.hpp"
#include "schemes/loop/step_times.hpp"
#include "schemes/loop/stepper.hpp"

namespace nsverify {
namespace {

// The flows have speeds near 1.
constexpr double blown_up_speed = 1e3;

class ErrorFields {
 public:
  ErrorFields(const Scheme& scheme, const Discretisation& on)
      : on_(on),
        velocity_(on.problem.solution->velocity, on.nu),
        further_(further_errors(scheme, on.problem)) {
    for (const OwnError& error : further_) exact_.emplace_back(error.exact(on.problem), on.nu);
  }

  Velocity exact_velocity(double time) const { return interpolate(on_.space, velocity_.at({{time}})); }

  void add(const State& state, std::map<Unknown, ErrorField>& errors) const {
    const Space& space = on_.space;
    const auto append = [&](const Unknown& unknown, const Numbers& values, double l2) {
      errors[unknown].values.insert(errors[unknown].values.end(), values.begin(), values.end());
      errors[unknown].l2 = l2;
    };
    const auto append_velocity = [&](const Unknown& unknown, const Flow& flow) {
      const Velocity error = flow.velocity - exact_velocity(state.time);
      append(unknown, error.values, space.norm(error));
    };
    append_velocity(Unknown::velocity, state.flow);
    if (state.predictor) append_velocity(Unknown::predictor, *state.predictor);
    for (std::size_t k = 0; k < further_.size(); ++k) {
      const auto append_error = [&]<class Function>(Function error) {
        const Shape exact = exact_[k].at({{state.time}});
        if constexpr (std::is_same_v<Function, Velocity>) {
          error.add(-1, interpolate(space, exact));
        } else {
          error.add(-1, interpolate_scalar(space, exact));
        }
        append(further_[k].field, error.values, space.norm(error));
      };
      std::visit(append_error, further_[k].computed(state));
    }
    Pressure error = state.flow.pressure;
    for (const auto& [time, weight] : state.pressure_time)
      error.add(-weight, l2_projection(space, on_.problem.solution->pressure, on_.nu, time));
    if (!on_.problem.has_outflow()) error = space.less_its_mean(error);
    append(Unknown::pressure, error.values, std::sqrt(space.apply(space.pressure_mass() * error, error)));
  }

 private:
  const Discretisation& on_;
  AnalyticField velocity_;
  std::vector<OwnError> further_;
  std::vector<AnalyticField> exact_;
};

}  // namespace

TrialRun run_trial(const Trial& trial, int steps) {
  const RunSettings settings = trial.settings(steps);
  const Problem problem = with_remedies(trial.problem, trial.remedies, settings.dt());
  Discretisation on(problem, settings, trial.scheme->penalty_weights(), trial.h_factor);
  const ErrorFields fields(*trial.scheme, on);
  const Numbers times = trial.spacing == Spacing::usual
                            ? checked_times(*trial.scheme, settings)
                            : spaced_steps(trial.spacing, settings.end_time, steps);
  Stepper stepper(*trial.scheme, on, trial.setup.conventions, true);
  // Every projection gives the interpolant here, but a remedy on the boundary would change the others.
  History history = trial.setup.conventions.has_exact_history()
                        ? stepper.start(times[0])
                        : stepper.start_from(fields.exact_velocity(0), times[0]);
  TrialRun run{steps, on.space.dofs()};
  const auto count = static_cast<int>(times.size());
  for (int number = 1; number <= count; ++number) {
    State next = stepper.advance(history, number, times[number - 1]);
    if (!(largest_magnitude(next.flow.velocity.values) < blown_up_speed))
      throw Breakdown(fmt::format("{} at step {} of {}", blew_up, number, count), "",
                      BreakdownCause::blow_up);
    if (number == 1) next.flow.velocity.add(1, first_step_remedy(on, trial.remedies, times[0]));
    if (trial.takes_one_step) {
      const Flow zero = on.space.zero();
      const Load load = on.space.mass() * (next.flow.velocity - fields.exact_velocity(next.time));
      const Velocity error = on.projector.solve({on.space.mass(), load}, zero.velocity, zero).velocity;
      run.errors = {{Unknown::velocity, {error.values, on.space.norm(error)}},
                    {Unknown::pressure, {}},
                    {Unknown::predictor, {}}};
      for (const OwnError& further : further_errors(*trial.scheme, problem)) run.errors[further.field] = {};
      break;
    }
    if (number == count / 2 || number == count) fields.add(next, run.errors);
    stepper.append(history, std::move(next));
  }
  return run;
}

bool can_isolate_first_step(const Trial& trial) {
  const Element element = find_element(trial.setup.element);
  return element.pressure_degree > 0 && !element.equal_order() && trial.problem.members.empty();
}

bool depends_on_h(const Trial& trial) {
  constexpr int steps = 16;
  Trial halved = trial;
  halved.h_factor /= 2;
  try {
    return run_trial(trial, steps).errors.at(Unknown::pressure).values !=
           run_trial(halved, steps).errors.at(Unknown::pressure).values;
  } catch (const Breakdown&) {
    return true;
  }
}

double size_of(const Numbers& values) {
  return values.empty()
             ? 0
             : std::sqrt(inner_product(values, values, values.size()) / static_cast<double>(values.size()));
}

}  // namespace nsverify
