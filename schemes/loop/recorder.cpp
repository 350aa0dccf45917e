#include "schemes/loop/recorder.hpp"

#include <cmath>
#include <numeric>

#include "harness/model/quantity.hpp"
#include "harness/planning/steady_runs.hpp"
#include "schemes/loop/end_errors.hpp"
#include "schemes/loop/relative_errors.hpp"

namespace nsverify {
namespace {

constexpr std::size_t max_residuals_kept = 200'000;

}  // namespace

Recorder::Recorder(const Space& space, const Problem& problem, const RunSettings& settings,
                   const SchemeTraits& scheme, bool counts, Strings own_quantities,
                   std::vector<OwnError> further)
    : space_(space),
      problem_(problem),
      settings_(settings),
      order_(scheme.order),
      further_(std::move(further)),
      meter_(space, settings, scheme.gradient_weight, scheme.order),
      functionals_(space, problem, scheme),
      snapshots_(space, problem, settings),
      samplers_(space, problem, settings),
      counts_(counts),
      sums_from_start_(settings.setup.conventions.sums_from == 0),
      is_steady_problem_(problem.facts.steady),
      own_quantities_(std::move(own_quantities)) {
  if (problem.solution) {
    exact_.emplace(space, *problem.solution, settings.setup.viscosity, !problem.has_outflow(),
                   read_cell_rule(settings.setup.conventions.error_quadrature));
    for (const OwnError& error : further_) exact_->add_field(error.exact(problem), settings.setup.viscosity);
  }
  if (!settings.frame_times.empty()) frames_.emplace(space, settings.frame_times, further_);
}

void Recorder::start(const State& initial) {
  if (exact_) last_error_ = exact_->l2_of(initial.flow.velocity, {{0.0}});
  add_state(0, initial);
  snapshots_.take(initial, 0, result_);
}

void Recorder::add_state(int number, const State& state) {
  for (const auto& [name, value] : meter_.measure(state)) result_.series[name].add(number, state.time, value);
  for (const auto& name : own_quantities_) {
    if (const auto* value = state.find<double>(name)) result_.series[name].add(number, state.time, *value);
  }
  for (const OwnError& error : further_) {
    const double norm =
        std::visit([&](const auto& function) { return space_.norm(function); }, error.computed(state));
    if (!std::isfinite(norm))
      throw Breakdown(std::string(blew_up), fmt::format("the {} is not finite", error.field.words),
                      BreakdownCause::blow_up);
    largest_norms_[error.field.name] = std::max(largest_norms_[error.field.name], norm);
  }
  if (frames_) frames_->add(state);
}

std::map<MeasuredField, double> Recorder::field_sizes() const {
  std::map<MeasuredField, double> sizes;
  for (const OwnError& error : further_) {
    const bool vanishes = problem_.solution && std::ranges::all_of(error.exact(problem_), &Formula::is_zero);
    const auto norm = largest_norms_.find(error.field.name);
    sizes[error.field] =
        vanishes || norm == largest_norms_.end() ? 0 : norm->second / std::sqrt(space_.volume());
  }
  return sizes;
}

void Recorder::add_choice(const Step& step, int rejected) {
  result_.series["step_size"].add(step.number, step.t_new, step.dt);
  result_.series["rejected_steps"].add(step.number, step.t_new, rejected);
}

void Recorder::add(const Step& step, const State& state, const Effort& effort) {
  steps_ = step.number;
  if (exact_) add_errors(step, state);
  meter_.account_for(step, state);
  add_state(step.number, state);
  functionals_.add(step, state, result_.series);
  samplers_.add(step, state, result_);
  snapshots_.take(state, step.t_new + step.dt / 2, result_);
  add_effort(step, effort);
}

void Recorder::check_forces(const Step& step, const State& state) {
  result_.doubts = functionals_.doubts(step, state);
}

void Recorder::add_effort(const Step& step, const Effort& effort) {
  const auto add = [&](const char* name, double value) {
    result_.series[name].add(step.number, step.t_new, value);
  };
  if (effort.nonlinear_iterations) add("nonlinear_iterations", *effort.nonlinear_iterations);
  if (!counts_) return;
  int iterations = 0;
  int matvecs = 0;
  int restarts = 0;
  for (const auto& solve : effort.solves) {
    iterations += solve.iterations;
    matvecs += solve.matvecs;
    restarts += solve.restarts;
  }
  add("iterations", iterations);
  add("matvecs", matvecs);
  add("restarts", restarts);
  add("solver_seconds", effort.seconds);
  add_residuals(step.number, effort);
  if (effort.condition_number) result_.values["condition_number"] = *effort.condition_number;
}

void Recorder::add_residuals(int number, const Effort& effort) {
  for (const auto& solve : effort.solves) {
    if (residuals_kept_ > max_residuals_kept) return;
    residuals_kept_ += solve.residuals.size();
    result_.residuals.push_back({number, solve.residuals});
  }
}

// It measures the errors of `share` times the computed functions. With 0, these are the solution's norms.
StepErrors Recorder::add_to(ErrorSums& sums, const Step& step, const State& state, double share) const {
  const TimeLevels over_step{{step.t_new, 1}, {step.t_old, -1}};
  const bool adds_initial = step.number == 1 && sums_from_start_;
  const auto of_velocity = [&](const Velocity& u, const TimeLevels& at) {
    return share == 1 ? exact_->of(u, at) : exact_->of(share * u, at);
  };
  const Velocity& u = state.flow.velocity;
  StepErrors errors{
      step.dt, of_velocity(u, step.at_end()),
      exact_->l2_of(Velocity(sum_of({{share, &u.values}, {-share, &step.u().values}})), over_step),
      exact_->of(share * state.flow.pressure, state.pressure_time)};
  if (!std::isfinite(errors.velocity.l2 + errors.velocity.h1 + errors.change + errors.pressure))
    throw Breakdown("met an exact solution that is not finite");
  if (state.predictor) errors.predictor = of_velocity(state.predictor->velocity, step.at_end());
  if (adds_initial) sums.add_initial(of_velocity(step.u(), Step::at(0)), errors);
  for (std::size_t k = 0; k < further_.size(); ++k) {
    Numbers now = coefficients_of(further_[k].computed(state));
    Numbers before = coefficients_of(further_[k].computed(step.history.front()));
    multiply_by(now, share);
    multiply_by(before, share);
    errors.fields[further_[k].field] = {
        exact_->of_field(k, now, step.at_end()),
        exact_->of_field(k, sum_of({{1, &now}, {-1, &before}}), over_step, false).l2};
    if (adds_initial) sums.add_initial(further_[k].field, exact_->of_field(k, before, Step::at(0)), step.dt);
  }
  sums.add(errors);
  return errors;
}

void Recorder::add_errors(const Step& step, const State& state) {
  const auto by_name = [](const StepErrors& errors) {
    Values values{{"u_l2", errors.velocity.l2}, {"u_h1", errors.velocity.h1}, {"p_l2", errors.pressure}};
    for (const auto& [field, of_field] : errors.fields) {
      values[ErrorNorm{field}.name()] = of_field.norms.l2;
      values[ErrorNorm{field, ErrorNorm::InSpace::h1}.name()] = of_field.norms.h1;
    }
    return values;
  };
  Values errors = by_name(add_to(sums_, step, state, 1));
  mean_pressure_.add(step.dt, state.flow.pressure, state.pressure_time);
  last_error_ = errors.at("u_l2");
  if (settings_.setup.conventions.relative)
    make_relative(errors, by_name(add_to(solution_sums_, step, state, 0)));
  for (const auto& [name, error] : errors) result_.series[name].add(step.number, step.t_new, error);
}

void Recorder::add_end_errors(const State& last) {
  result_.values["p_mean_l2"] = mean_pressure_.error(*exact_);
  result_.values.merge(largest_errors(space_, problem_, settings_, further_, last));
  if (settings_.wants("error_pictures"))
    result_.pictures.merge(pictures_of_errors(space_, problem_, settings_.setup.viscosity, last));
  if (!settings_.setup.conventions.relative) return;
  norms_of_solution_ = solution_sums_.values();
  norms_of_solution_["p_mean_l2"] = mean_pressure_.norm_of_solution(*exact_);
  norms_of_solution_.merge(largest_errors(space_, problem_, settings_, further_, last, true));
}

RunResult Recorder::abandon(int number, const Effort& effort) {
  add_residuals(number, effort);
  return std::move(result_);
}

RunResult Recorder::finish(const State& last, bool stopped_steady) {
  snapshots_.take(last, std::numeric_limits<double>::infinity(), result_);
  if (stopped_steady) result_.values["steady_time"] = last.time;
  result_.values.merge(functionals_.summary(result_.series, last.time));
  result_.values.merge(sums_.values());
  samplers_.finish(last, order_, result_);
  if (exact_) add_end_errors(last);
  const MeasuredFields fields = fields_of(further_);
  if (is_steady_problem_)
    std::erase_if(result_.values, [&](const auto& value) { return is_error_over_time(value.first, fields); });
  const std::vector<Quantity> known = quantities_with(fields);
  const Strings probes = samplers_.probe_names();
  for (const auto& [name, series] : result_.series) {
    if (std::ranges::count(probes, name) > 0) continue;
    const Quantity::Kind kind = std::ranges::count(own_quantities_, name) > 0
                                    ? Quantity::Kind::flow
                                    : find_named("quantity", name, known).kind;
    if (kind == Quantity::Kind::flow || kind == Quantity::Kind::functional)
      result_.values.try_emplace(name, series.values.back());
    if (kind == Quantity::Kind::effort) {
      result_.values[name] = std::accumulate(series.values.begin(), series.values.end(), 0.0) / steps_;
    }
  }
  if (frames_) result_.frames = frames_->finish(stopped_steady);
  return std::move(result_);
}

}  // namespace nsverify
