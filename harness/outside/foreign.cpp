#include "harness/outside/foreign.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "harness/judging/judge.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/value_order.hpp"
#include "harness/outside/external/repeated_names.hpp"
#include "harness/outside/histories.hpp"
#include "harness/outside/table_reader/cells/error_policy.hpp"
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/log_clock.hpp"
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

// Where a name is printed several times, the title before it says which field it is of, and not that it is an
// error.
std::string without_title(const std::string& name) {
  const std::size_t colon = name.find(": ");
  return colon == std::string::npos ? name : name.substr(colon + 2);
}

// The most in any level.
int printings_of(const std::string& name, const Ladder& ladder) {
  int most = 1;
  for (const auto& run : ladder.runs) {
    if (run.result.series.contains(name)) most = std::max(most, run.result.series.at(name).steps.back());
  }
  return most;
}

bool is_in(const Strings& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

// An example is "dy" beside "dx".
bool is_another_size(const std::string& name, const std::vector<Sample>& samples) {
  return may_name_a_size(name) && std::all_of(samples.begin(), samples.end(), [&](const Sample& sample) {
           return std::abs(sample.error / sample.size * samples[0].size / samples[0].error - 1) < 0.01;
         });
}

std::map<std::string, Standing> standings_in(const Ladder& ladder, const Strings& names) {
  // The ladder's columns so far are those that the user has named, as with a pattern.
  const auto role_in_ladder = [&](const std::string& name) {
    return is_in(ladder.columns, name) ? Role::error : role_of(without_title(name));
  };
  int most_errors = 0;
  for (const auto& name : names) {
    if (role_in_ladder(name) == Role::error)
      most_errors = std::max(most_errors, printings_of(without_title(name), ladder));
  }
  std::vector<Reported> all;
  for (const auto& name : names) {
    const auto samples = samples_of(ladder, name);
    const double first = samples[0].error;
    const auto is_whole = [](double value) { return value == std::round(value) && value < 1e15; };
    const Role role = role_in_ladder(name);
    all.push_back({.name = without_title(name),
                   .role = role == Role::unknown && is_another_size(name, samples) ? Role::h : role,
                   .is_count = std::ranges::all_of(samples, is_whole, &Sample::error),
                   .is_constant = std::ranges::count(samples, first, &Sample::error) == std::ssize(samples),
                   .is_round = samples.size() > 1 && is_round_number(first),
                   .is_history = most_errors > 0 && printings_of(without_title(name), ladder) > most_errors});
  }
  const std::vector<Standing> standings = standings_of(all, !ladder.functionals.empty());
  std::map<std::string, Standing> by_name;
  for (std::size_t i = 0; i < names.size(); ++i) by_name[names[i]] = standings[i];
  return by_name;
}

// A program cannot be asked, as a table's user is, so the question becomes the reason of an inconclusive
// check.
void doubt_presumed_error(Ladder& ladder, const std::string& name, bool beside_named_errors) {
  const auto samples = samples_of(ladder, name);
  if (samples.size() < 2 ||
      !stays_away_from_zero(samples.front().error, samples.back().error, beside_named_errors))
    return;
  ladder.runs.back().result.doubts[name] = fmt::format(
      "{} is not called an error, and does not shrink with the size. Say which are the errors with --errors.",
      in_quotes(name));
}

// What was printed and is not judged, and what was overwritten within a level.
Strings omissions_in(const Ladder& ladder, const std::map<std::string, Standing>& standings) {
  Strings left_out;
  std::set<std::string> judged;
  std::map<std::string, std::size_t> read;
  for (const auto& [name, standing] : standings) {
    ++read[without_title(name)];
    const bool is_expected = std::ranges::count(ladder.expectations, name, &Expectation::quantity) > 0;
    if (is_expected || is_in(ladder.functionals, name) ||
        ((ladder.expectations.empty() || ladder.reads_solution_files) && is_in(ladder.columns, name))) {
      judged.insert(without_title(name));
    } else {
      left_out.push_back(left_out_as(name, standing));
    }
  }
  Strings sentences;
  if (!left_out.empty()) sentences.push_back(left_out_sentence(left_out));
  for (const auto& name : judged) {
    if (const std::size_t printings = printings_of(name, ladder); printings > read[name])
      sentences.push_back(only_the_last_count(name, printings, read[name]));
  }
  return sentences;
}

// The printed names that a user's name means. If it means none, its check fails and says what was printed.
Strings meant_by(const std::string& wanted, Strings printed, const std::map<std::string, Strings>& split) {
  for (const auto& [shared, names] : split) printed.push_back(shared);
  const Strings meant = headings_meant_by(wanted, printed);
  if (meant.size() != 1) return {wanted};
  return split.contains(meant[0]) ? split.at(meant[0]) : meant;
}

// An order without a name is the errors'. A value without an exact one takes it only if there are none.
Strings quantities_of_all(const Ladder& ladder) {
  Strings all = ladder.columns;
  const auto is_of_a_value = [&](const std::string& name) {
    return std::ranges::count(ladder.functionals, name, error_of) > 0;
  };
  if (!std::ranges::all_of(ladder.columns, is_of_a_value)) return all;
  std::ranges::copy_if(ladder.functionals, std::back_inserter(all),
                       [&](const auto& name) { return !is_in(ladder.columns, error_of(name)); });
  return all.empty() ? Strings{"error"} : all;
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

RunSettings foreign_level(const std::string& name, double size, bool in_time) {
  if (in_time) return {.setup = foreign_case(name), .steps = 1, .end_time = size};
  const double cells = std::round(1 / size);
  if (cells < 1e9 && std::abs(cells * size - 1) < 1e-6)
    return {.setup = foreign_case(name), .cells = static_cast<int>(cells)};
  return {.setup = foreign_case(name), .mesh_size = size};
}

RunResult foreign_result(double solver_floor) {
  return {.round_off = JudgeOptions().round_off, .solver_floor = solver_floor};
}

void adopt_printed_values(Ladder& ladder) {
  const auto split = settle_repeated_names(ladder);
  const Strings printed = printed_names(ladder);
  const auto add_column = [&](const std::string& name) {
    if (!is_in(ladder.columns, name) && !is_in(ladder.functionals, name)) ladder.columns.push_back(name);
  };
  for (const auto& stated : std::exchange(ladder.columns, {}))
    std::ranges::for_each(meant_by(stated, printed, split), add_column);

  const auto standings = standings_in(ladder, printed);
  const bool some_are_named =
      std::ranges::any_of(standings, [](const auto& one) { return one.second == Standing::error; });
  const bool has_order_of_all = std::ranges::count(ladder.expectations, "", &Expectation::quantity) > 0;
  const bool presumes = has_order_of_all || (ladder.expectations.empty() && ladder.columns.empty());
  const bool are_stated = !std::exchange(ladder.shown, {}).empty();
  for (const auto& [name, standing] : standings) {
    if (!are_stated && (standing == Standing::error || (presumes && is_judged(standing)))) add_column(name);
  }

  std::map<std::string, Expectation> wanted;
  for (const auto& expectation : std::exchange(ladder.expectations, {})) {
    if (expectation.quantity.empty()) {
      for (const auto& name : quantities_of_all(ladder)) wanted.try_emplace(name, expectation);
      continue;
    }
    for (const auto& name : meant_by(expectation.quantity, printed, split))
      wanted[is_in(ladder.columns, error_of(name)) ? error_of(name) : name] = expectation;
  }
  for (const auto& [name, expectation] : wanted) {
    add_column(name);
    if (expectation.quantity.empty() && standings.contains(name) &&
        standings.at(name) == Standing::presumed_error)
      doubt_presumed_error(ladder, name, some_are_named);
  }
  for (const Strings* names : {&ladder.columns, &ladder.functionals}) {
    for (const auto& name : *names) {
      if (wanted.contains(name)) ladder.expectations.emplace_back(wanted.at(name)).quantity = name;
    }
  }
  Strings notices = omissions_in(ladder, standings);
  std::ranges::move(settle_histories(ladder), std::back_inserter(notices));
  ladder.warning = trim(ladder.warning + " " + join(notices, " "));
}

}  // namespace nsverify
