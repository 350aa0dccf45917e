#include "schemes/common/scheme.hpp"

#include <cmath>

namespace nsverify {

std::vector<double> equal_steps(double from, double to, int count) {
  std::vector<double> times(count);
  for (int n = 1; n <= count; ++n) times[n - 1] = std::lerp(from, to, static_cast<double>(n) / count);
  return times;
}

MeasuredFields fields_of(const std::vector<OwnError>& errors) {
  MeasuredFields fields;
  std::ranges::transform(errors, std::back_inserter(fields), &OwnError::field);
  return fields;
}

std::vector<OwnError> further_errors(const Scheme& scheme, const Problem& problem) {
  std::vector<OwnError> all;
  for (const FurtherField& field : problem.fields) {
    all.push_back({field.equation.measured,
                   [name = field.name()](const State& state) { return state.fields.at(name); },
                   [name = field.name()](const Problem& of) { return of.field(name)->solution; }});
  }
  std::ranges::move(scheme.own_errors(), std::back_inserter(all));
  return all;
}

}  // namespace nsverify
