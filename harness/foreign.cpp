#include "harness/foreign.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/judge.hpp"
#include "harness/order_check.hpp"
#include "harness/tables/heading.hpp"

namespace nsverify {
namespace {

Strings printed_names(const Ladder& ladder) {
  std::set<std::string> names;
  for (const auto& run : ladder.runs) {
    for (const auto& [name, value] : run.result.values) names.insert(name);
  }
  names.erase("seconds");
  names.erase("peak_memory");
  return {names.begin(), names.end()};
}

// Those named as errors. A name that says nothing counts if its value shrinks, or if there is nothing else.
Strings errors_among(const Strings& names, const Ladder& ladder) {
  Strings errors;
  Strings unknown;
  for (const auto& name : names) {
    const auto samples = samples_of(ladder, name);
    const bool shrinks = std::abs(samples.back().error) < std::abs(samples.front().error) / 2;
    const Role role = role_of(name);
    if (role == Role::error || (role == Role::unknown && shrinks)) errors.push_back(name);
    if (role == Role::unknown) unknown.push_back(name);
  }
  return errors.empty() && ladder.columns.empty() ? unknown : errors;
}

}  // namespace

ExpectedOrders read_expected_orders(const Strings& texts) {
  ExpectedOrders orders;
  at_place("--expect", [&] {
    for (const auto& text : texts) {
      const Strings items = split_list(text);
      const auto is_pair = [](const std::string& item) { return item.find('=') != std::string::npos; };
      // A name may hold commas of its own.
      for (const auto& item : std::all_of(items.begin(), items.end(), is_pair) ? items : Strings{text}) {
        const std::size_t sign = item.rfind('=');
        const bool named = sign != std::string::npos;
        if (named && trim(item.substr(0, sign)).empty())
          refuse("expected ORDER or NAME=ORDER, not {}", in_quotes(item));
        const double order = read_number(item.substr(named ? sign + 1 : 0), Range::positive);
        if (named) {
          orders.by_name.emplace_back(trim(item.substr(0, sign)), order);
        } else if (std::exchange(orders.of_all, order)) {
          refuse("two orders have no name; write NAME=ORDER");
        }
      }
    }
  });
  return orders;
}

Case foreign_case(const std::string& name) {
  return {.scheme = name, .solver = ""};
}

RunResult foreign_result(double solver_floor) {
  return {.round_off = JudgeOptions().round_off, .solver_floor = solver_floor};
}

void adopt_printed_values(Ladder& ladder) {
  const Strings printed = printed_names(ladder);
  const auto add_column = [&](const std::string& name) {
    if (std::count(ladder.columns.begin(), ladder.columns.end(), name) == 0) ladder.columns.push_back(name);
  };
  for (const auto& name : errors_among(printed, ladder)) add_column(name);

  Values orders;
  for (const auto& expectation : ladder.expectations) {
    if (expectation.quantity.empty()) {
      for (const auto& name : ladder.columns) orders.try_emplace(name, expectation.order);
      if (ladder.columns.empty()) orders["error"] = expectation.order;
      continue;
    }
    try {
      orders[printed[find_column(expectation.quantity, printed)]] = expectation.order;
    } catch (const InputError&) {
      orders[expectation.quantity] = expectation.order;  // its check fails, and says what was printed
    }
  }
  for (const auto& [name, order] : orders) add_column(name);
  ladder.expectations.clear();
  for (const auto& name : ladder.columns) {
    if (orders.contains(name))
      ladder.expectations.push_back({.quantity = name, .order = orders[name], .from_user = true});
  }
}

}  // namespace nsverify
