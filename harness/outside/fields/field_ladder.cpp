#include "harness/outside/fields/field_ladder.hpp"

#include <algorithm>
#include <cmath>

#include "harness/outside/fields/solution_file.hpp"
#include "harness/outside/wanted_orders.hpp"

namespace nsverify {
namespace {

// The arrays of the first level that has any.
const std::vector<MeasuredArray>& arrays_of(const Ladder& ladder) {
  const auto measured =
      std::ranges::find_if(ladder.runs, [](const Run& run) { return !run.result.arrays.empty(); });
  return (measured == ladder.runs.end() ? ladder.runs.front() : *measured).result.arrays;
}

// An array has a time only where that matters. A steady solver's times count its iterations.
std::string different_times(const Ladder& ladder) {
  const auto& first = arrays_of(ladder);
  for (const Run& run : ladder.runs) {
    for (std::size_t i = 0; i < run.result.arrays.size(); ++i) {
      const std::optional<double> time = run.result.arrays[i].time;
      if (time && first[i].time && !is_same_time(*time, *first[i].time))
        return fmt::format("The levels' files are of different times, such as {} and {}.", *first[i].time,
                           *time);
    }
  }
  return "";
}

}  // namespace

Strings field_quantities_meant(const std::string& name, const Strings& quantities) {
  for (const bool minds_case : {true, false}) {
    Strings meant;
    for (const std::string& quantity : quantities) {
      const std::size_t mark = quantity.rfind('_');
      const auto is_it = [&](const std::string& text) {
        return minds_case ? text == name : same_name(text, name);
      };
      if (is_it(quantity) || is_it(quantity.substr(0, mark)) || is_it(quantity.substr(mark + 1)))
        meant.push_back(quantity);
    }
    if (!meant.empty()) return meant;
  }
  return {};
}

void require_field_quantities(const FieldRequest& request, const Strings& expect) {
  Strings quantities;
  for (const WantedField& field : request.fields) {
    for (const auto norm : field_norms) quantities.push_back(quantity_of(field.name, norm));
  }
  for (const WantedOrder& order : read_wanted_orders(expect)) {
    if (!order.name.empty() && field_quantities_meant(order.name, quantities).empty())
      refuse("--expect: {}", unknown_name_message("quantity", order.name, quantities));
  }
}

void adopt_field_errors(Ladder& ladder) {
  Strings quantities;
  for (const MeasuredArray& array : arrays_of(ladder)) {
    for (const auto norm : field_norms) {
      if (array.degree > 0 || norm != "h1") quantities.push_back(quantity_of(array.name, norm));
    }
  }
  const bool are_stated = !ladder.shown.empty();
  if (!are_stated) ladder.columns.insert(ladder.columns.begin(), quantities.begin(), quantities.end());

  // The order of one quantity wins over that of its array or its norm.
  std::vector<std::pair<std::size_t, Expectation>> by_breadth;
  for (const Expectation& stated : std::exchange(ladder.expectations, {})) {
    const Strings meant = field_quantities_meant(stated.quantity, quantities);
    if (meant.empty()) ladder.expectations.push_back(stated);
    for (const auto& quantity : meant)
      by_breadth.emplace_back(meant.size(), stated).second.quantity = quantity;
  }
  std::ranges::stable_sort(by_breadth, std::greater(), [](const auto& one) { return one.first; });
  for (const auto& [breadth, expectation] : by_breadth) ladder.expectations.push_back(expectation);

  for (Run& run : std::span(ladder.runs).first(ladder.runs.size() - 1)) run.result.pictures.clear();
  const std::string mismatch = different_times(ladder);
  if (mismatch.empty()) return;
  if (ladder.errors == ErrorSource::successive_levels) {
    ladder.warning = trim(ladder.warning + " " + mismatch +
                          " Their differences mean something only if the flow is steady.");
    return;
  }
  for (const auto& quantity : quantities)
    ladder.runs.back().result.doubts[quantity] = mismatch + " Choose one that all have with --time.";
}

void point_out_linear_output(Outcome& outcome) {
  for (Check& check : outcome.checks) {
    if (check.kind != "order" || check.verdict == Verdict::pass || !check.observed) continue;
    const Ladder& ladder = outcome.ladders[check.ladder];
    for (const MeasuredArray& array : arrays_of(ladder)) {
      for (const auto norm : field_norms) {
        const double of_interpolant = norm == "h1" ? 1 : 2;
        if (array.degree != 1 || ladder.path.in_time() || check.quantity != quantity_of(array.name, norm) ||
            check.expected <= of_interpolant ||
            std::abs(*check.observed - of_interpolant) > default_tolerance)
          continue;
        check.diagnosis = trim(
            check.diagnosis +
            " Warning: the file is linear between its vertices, and that alone has this order. If the code's "
            "elements are of higher degree, write them as cells of that degree.");
      }
    }
  }
}

}  // namespace nsverify
