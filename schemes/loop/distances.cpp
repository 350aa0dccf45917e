// The errors of one run against another, from their frames.
#include "fem/measures/largest_error.hpp"
#include "fem/measures/transfer.hpp"
#include "schemes/loop/error_sums.hpp"
#include "schemes/loop/frames.hpp"
#include "schemes/loop/relative_errors.hpp"

namespace nsverify {
namespace {

// The distance of a run to this one is the norm of that run's own solution.
Run with_zero_solution(Run run) {
  for (Frame& frame : run.result.frames) {
    for (Numbers* values : {&frame.velocity, &frame.pressure, &frame.predictor}) multiply_by(*values, 0);
    for (Numbers& field : frame.fields) multiply_by(field, 0);
  }
  return run;
}

Values norms_of_differences(const Problem& problem, const Run& run, const Run& reference,
                            const MeasuredFields& further, const Space& fine,
                            const MeshComparison& comparison) {
  Numbers times = run.settings.frame_times;
  times.insert(times.begin(), 0);

  ErrorSums sums;
  Pressure last_pressure;
  Velocity previous;
  std::vector<Numbers> previous_fields;
  Numbers mean_a(run.result.frames.back().pressure.size());
  Numbers mean_b(reference.result.frames.back().pressure.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Frame& a = run.result.frames.at(i);
    // The reference may have more of the earliest frames.
    const Frame& b =
        reference.result.frames.at(i == 0 ? 0 : reference.result.frames.size() - times.size() + i);
    const Velocity difference = comparison.velocity_difference(a.velocity, b.velocity);
    std::vector<Numbers> fields;
    for (std::size_t k = 0; k < further.size(); ++k)
      fields.push_back(comparison.field_difference(a.fields.at(k), b.fields.at(k)));
    if (i > 0) {
      StepErrors errors{times[i] - times[i - 1], comparison.norms(difference),
                        fine.norm(difference - previous),
                        comparison.pressure_distance(a.pressure, b.pressure, !problem.has_outflow())};
      if (!a.predictor.empty() && !b.predictor.empty())
        errors.predictor = comparison.norms(comparison.velocity_difference(a.predictor, b.predictor));
      if (i == 1 && run.settings.setup.conventions.sums_from == 0)
        sums.add_initial(comparison.norms(previous),
                         {.dt = run.settings.dt(), .predictor = errors.predictor});
      for (std::size_t k = 0; k < further.size(); ++k) {
        errors.fields[further[k]] = {
            comparison.field_norms(fields[k]),
            comparison.field_norms(sum_of({{1, &fields[k]}, {-1, &previous_fields[k]}})).l2};
        if (i == 1 && run.settings.setup.conventions.sums_from == 0)
          sums.add_initial(further[k], comparison.field_norms(previous_fields[k]), run.settings.dt());
      }
      sums.add(errors);
      add_scaled(mean_a, errors.dt / times.back(), a.pressure);
      add_scaled(mean_b, errors.dt / times.back(), b.pressure);
    }
    if (i + 1 == times.size() && run.settings.wants("p_linf"))
      last_pressure = comparison.pressure_difference(a.pressure, b.pressure);
    previous = difference;
    previous_fields = std::move(fields);
  }
  Values values = sums.values();
  values["p_mean_l2"] = comparison.pressure_distance(mean_a, mean_b, !problem.has_outflow());
  const auto add_largest = [&](const MeasuredField& field, FunctionKind kind, const Numbers& difference) {
    const std::string name = ErrorNorm{field, ErrorNorm::InSpace::linf}.name();
    if (run.settings.wants(name))
      values[name] =
          largest_error(fine, kind, difference, {}, kind == FunctionKind::pressure && !problem.has_outflow());
  };
  add_largest(MeasuredField::velocity, FunctionKind::vector, previous.values);
  add_largest(MeasuredField::pressure, FunctionKind::pressure, last_pressure.values);
  for (std::size_t k = 0; k < further.size(); ++k)
    add_largest(
        further[k],
        previous_fields[k].size() == previous.values.size() ? FunctionKind::vector : FunctionKind::scalar,
        previous_fields[k]);
  return values;
}

}  // namespace

Values distance_between(const Problem& problem, const Run& run, const Run& reference,
                        const MeasuredFields& further) {
  const Space coarse(problem.meshed_as(run.settings), find_element(run.settings.setup.element),
                     run.settings.cells);
  const Space fine(problem.meshed_as(reference.settings), find_element(reference.settings.setup.element),
                   reference.settings.cells);
  const MeshComparison comparison(coarse, fine);
  Values values = norms_of_differences(problem, run, reference, further, fine, comparison);
  if (run.settings.setup.conventions.relative)
    make_relative(
        values, norms_of_differences(problem, with_zero_solution(run), reference, further, fine, comparison));
  return values;
}

}  // namespace nsverify
