#include "harness/outside/foreign.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "harness/judging/judge.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/value_order.hpp"
#include "harness/outside/external/namesakes.hpp"
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/wanted_orders.hpp"

namespace nsverify {
namespace {

Strings printed_names(const Ladder& ladder) {
  std::set<std::string> names;
  for (const auto& run : ladder.runs) {
    for (const auto& [name, value] : run.result.values) names.insert(name);
  }
  std::erase_if(names, is_cost);
  return {names.begin(), names.end()};
}

// A namesake's title says what it is of, and not what it is.
Role role_of_printed(const std::string& name) {
  const std::size_t colon = name.find(": ");
  if (name == "T") return Role::unknown;  // a temperature, or a time
  return role_of(colon == std::string::npos ? name : name.substr(colon + 2));
}

// As "dy" is, beside "dx".
bool is_another_size(const std::string& name, const std::vector<Sample>& samples) {
  return may_name_a_size(name) && std::all_of(samples.begin(), samples.end(), [&](const Sample& sample) {
           return std::abs(sample.error / sample.size * samples[0].size / samples[0].error - 1) < 0.01;
         });
}

// Those named as errors. A name that says nothing counts if its value shrinks, or if there is nothing else
// that changes. The warning tells of those that fall too little.
Strings errors_among(const Strings& names, Ladder& ladder) {
  const bool some_are_named = std::any_of(
      names.begin(), names.end(), [](const auto& name) { return role_of_printed(name) == Role::error; });
  Strings errors;
  Strings unknown;
  Strings falling;
  for (const auto& name : names) {
    const Role role = role_of_printed(name);
    if (role == Role::error) errors.push_back(name);
    if (role != Role::unknown || !ladder.functionals.empty()) continue;
    const auto samples = samples_of(ladder, name);
    if (is_another_size(name, samples)) continue;
    const auto any_pair = [&](auto test) {
      return std::adjacent_find(samples.begin(), samples.end(), [&](const Sample& a, const Sample& b) {
               return test(a.error, b.error);
             }) != samples.end();
    };
    const bool falls = samples.size() > 1 && !any_pair(std::less_equal<>());
    const double factor = samples.front().error / samples.back().error;
    const bool is_lost = samples.front().error > 0 && !std::isfinite(samples.back().error);
    if (factor > 2 || (!some_are_named && (is_lost || (falls && factor > 1.2)))) {
      errors.push_back(name);
    } else if (falls) {
      falling.push_back(in_quotes(name));
    }
    if (samples.size() == 1 || any_pair(std::not_equal_to<>())) unknown.push_back(name);
  }
  if (errors.empty() && ladder.columns.empty()) return unknown;
  const auto is_of_all = [](const Expectation& expectation) { return expectation.quantity.empty(); };
  if (!falling.empty() && std::any_of(ladder.expectations.begin(), ladder.expectations.end(), is_of_all)) {
    ladder.warning = trim(
        fmt::format("{} Not judged, for falling so little: {}. If that is an error, name it in --expect.",
                    ladder.warning, join(falling, ", ")));
  }
  return errors;
}

// The printed names that a user's name means. If it means none, its check fails and says what was printed.
Strings meant_by(const std::string& wanted, Strings printed, const std::map<std::string, Strings>& split) {
  for (const auto& [shared, names] : split) printed.push_back(shared);
  const Strings meant = headings_meant_by(wanted, printed);
  if (meant.size() != 1) return {wanted};
  return split.contains(meant[0]) ? split.at(meant[0]) : meant;
}

}  // namespace

ExpectedOrders read_expected_orders(const Strings& texts) {
  ExpectedOrders orders;
  for (const WantedOrder& wanted : read_wanted_orders(texts)) {
    const double order = wanted.on({}, {}, false, false).order;
    if (wanted.name.empty()) {
      orders.of_all = order;
    } else {
      orders.by_name.emplace_back(wanted.name, order);
    }
  }
  return orders;
}

Case foreign_case(const std::string& name) {
  return {.scheme = name, .solver = ""};
}

RunResult foreign_result(double solver_floor) {
  return {.round_off = JudgeOptions().round_off, .solver_floor = solver_floor};
}

void adopt_printed_values(Ladder& ladder) {
  const auto split = settle_namesakes(ladder);
  for (const auto& [shared, names] : split) {
    if (std::erase(ladder.columns, shared) > 0)
      ladder.columns.insert(ladder.columns.end(), names.begin(), names.end());
  }
  const Strings printed = printed_names(ladder);
  const auto is_in = [](const Strings& names, const std::string& name) {
    return std::ranges::count(names, name) > 0;
  };
  const auto add_column = [&](const std::string& name) {
    if (!is_in(ladder.columns, name) && !is_in(ladder.functionals, name)) ladder.columns.push_back(name);
  };
  for (const auto& name : errors_among(printed, ladder)) add_column(name);

  std::map<std::string, Expectation> wanted;
  for (const auto& expectation : std::exchange(ladder.expectations, {})) {
    if (expectation.quantity.empty()) {
      const Strings& all = ladder.columns.empty() ? ladder.functionals : ladder.columns;
      for (const auto& name : all.empty() ? Strings{"error"} : all) wanted.try_emplace(name, expectation);
      continue;
    }
    for (const auto& name : meant_by(expectation.quantity, printed, split))
      wanted[is_in(ladder.columns, error_of(name)) ? error_of(name) : name] = expectation;
  }
  for (const auto& [name, expectation] : wanted) add_column(name);
  for (const Strings* names : {&ladder.columns, &ladder.functionals}) {
    for (const auto& name : *names) {
      if (wanted.contains(name)) ladder.expectations.emplace_back(wanted.at(name)).quantity = name;
    }
  }
}

}  // namespace nsverify
