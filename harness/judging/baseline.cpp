#include "harness/judging/baseline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/judging/results_file.hpp"
#include "harness/judging/value_order.hpp"
#include "harness/model/levels.hpp"

namespace nsverify {
namespace {

// Another machine or compiler moves an error far less, and an erratic solver's count about as much.
constexpr double allowance_on_errors = 0.005;
constexpr double allowance_on_counts = 0.05;

bool is_near(double a, double b) {
  return std::abs(a - b) <= 1e-6 * std::abs(a);
}

// Another code's table or program may have a new name. What follows the colon tells its ladders apart.
bool has_the_same_labels(const std::string& a, const std::string& b) {
  const auto labels = [](const std::string& name) {
    return name.substr(std::min(name.find(':'), name.size()));
  };
  return labels(a) == labels(b);
}

bool same_but_for_parameters(const std::string& a, const std::string& b) {
  return same_name(a.substr(0, a.find(':')), b.substr(0, b.find(':')));
}

// An error or a count may fall. A functional or a rate is not better for being lower.
enum class Measure { error, count, value };

// The options may leave a quantity out, or no longer give the exact value that its error came from.
bool is_still_printed(const std::string& name, const Ladder& ladder, const Run& run, const Values& earlier) {
  const auto is_its_source = [&](const std::string& other) {
    return name == other || (name == error_of(other) && earlier.contains(other));
  };
  return std::ranges::any_of(ladder.left_out, is_its_source) ||
         std::ranges::any_of(run.result.values, is_its_source, &Values::value_type::first);
}

// `earlier` has the baseline's values on each level, or null.
std::vector<std::pair<std::string, Measure>> compared_quantities(const Ladder& ladder,
                                                                 const std::vector<const Values*>& earlier) {
  std::vector<std::pair<std::string, Measure>> compared;
  const bool is_ours = ladder.origin().has_known_case;
  for (const auto& quantity : ladder.quantities()) {
    if (is_cost(quantity.name)) continue;
    if (!is_ours && (ladder.rates_only || quantity.kind == Quantity::Kind::functional)) {
      compared.emplace_back(quantity.name, Measure::value);
    } else if (quantity.name.ends_with("iterations")) {
      compared.emplace_back(quantity.name, Measure::count);
    } else if (quantity.kind == Quantity::Kind::error && ladder.shows(quantity)) {
      compared.emplace_back(quantity.name, Measure::error);
    }
  }
  // Another code's quantities are those that it prints, so one that it has dropped is only in the baseline.
  for (std::size_t level = 0; !is_ours && level < earlier.size(); ++level) {
    if (earlier[level] == nullptr) continue;
    for (const auto& [name, value] : *earlier[level]) {
      if (!is_cost(name) && !is_still_printed(name, ladder, ladder.runs[level], *earlier[level]) &&
          std::ranges::count(compared, name, &std::pair<std::string, Measure>::first) == 0)
        compared.emplace_back(name, Measure::value);
    }
  }
  return compared;
}

std::optional<Check> check_on_worst_level(const Ladder& ladder, const std::vector<const Values*>& earlier,
                                          const std::string& name, Measure measure) {
  const bool is_value = measure == Measure::value;
  const double allowance = measure == Measure::count ? allowance_on_counts : allowance_on_errors;
  std::optional<Check> worst;
  double worst_harm = -2;
  for (std::size_t level = 0; level < earlier.size(); ++level) {
    const auto& [settings, result] = ladder.runs[level];
    if (earlier[level] == nullptr || !earlier[level]->contains(name) || !result.finished()) continue;
    const double before = earlier[level]->at(name);
    if (!result.values.contains(name)) {
      if (ladder.origin().has_known_case) continue;  // the options say what our own runs measure
      return Check{0,
                   "baseline",
                   name,
                   before,
                   {},
                   Verdict::fail,
                   fmt::format("At {}, the baseline has {:.5g}, and now there is no such value. If that is "
                               "meant, make a new baseline.",
                               level_name(settings), before)};
    }
    const double now = result.values.at(name);
    const double noise =
        std::max(measure == Measure::count ? 0 : result.round_off * result.floor_factor(name), 1e-300);
    const double ratio = std::isnan(now) ? HUGE_VAL
                         : is_value      ? 1 + (now - before) / std::max(std::abs(before), noise)
                                         : std::max(now, noise) / std::max(before, noise);
    const double harm = is_value ? std::abs(ratio - 1) : ratio - 1;
    if (!(harm > worst_harm)) continue;
    worst_harm = harm;
    const bool holds = harm <= allowance;
    worst = {0,
             "baseline",
             name,
             before,
             now,
             holds ? Verdict::pass : Verdict::fail,
             fmt::format(
                 "At {}, {:.5g} differs from the baseline's {:.5g} by {:+.2f}%, {} the allowed {} of {:g}%.",
                 level_name(settings), now, before, 100 * (ratio - 1), holds ? "within" : "more than",
                 is_value ? "change" : "rise", 100 * allowance)};
  }
  return worst;
}

}  // namespace

Baseline::Baseline(const std::filesystem::path& path, const std::vector<Ladder>& ladders) {
  std::error_code ignored;
  const std::filesystem::path file = is_regular_file(path, ignored) ? path : path / "results.csv";
  file_ = file;
  for (ResultRow& row : read_results(file)) {
    for (double* number : {&row.setup.viscosity, &row.h, &row.dt, &row.steps}) {
      if (std::isnan(*number)) *number = 0;  // not known of another code
    }
    if (runs_.empty() ||
        std::tie(row.setup, row.h, row.dt, row.steps) !=
            std::tie(runs_.back().setup, runs_.back().h, runs_.back().dt, runs_.back().steps))
      runs_.push_back({row.setup, row.h, row.dt, row.steps});
    runs_.back().values[row.quantity] = row.value;
  }
  for (const auto& ladder : ladders) {
    if (std::any_of(ladder.runs.begin(), ladder.runs.end(),
                    [&](const Run& run) { return find(run.settings) != nullptr; }))
      return;
  }
  refuse("{} has no run with this scheme, problem, element, solver, viscosity, mesh and time step",
         file.string());
}

void Baseline::keep_out_of(const std::filesystem::path& output_folder) const {
  std::error_code no_such_file;
  if (!equivalent(file_, output_folder / "results.csv", no_such_file)) return;
  refuse("--baseline: the report in {} would overwrite the baseline {}; give another folder with --out",
         output_folder.string(), file_.string());
}

const Baseline::Earlier* Baseline::find(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  const Earlier* similar = nullptr;
  bool is_unique = true;
  const auto is_similar = setup.problem.empty() ? has_the_same_labels : same_but_for_parameters;
  for (const Earlier& run : runs_) {
    if (!is_near(run.h, settings.h()) || !is_near(run.dt, settings.dt()) || run.steps != settings.steps ||
        !is_near(run.setup.viscosity, setup.viscosity) || run.setup.problem != setup.problem ||
        run.setup.element != setup.element || !is_similar(run.setup.scheme, setup.scheme) ||
        !same_but_for_parameters(run.setup.solver, setup.solver))
      continue;
    if (same_name(run.setup.scheme, setup.scheme) && same_name(run.setup.solver, setup.solver)) return &run;
    is_unique = std::exchange(similar, &run) == nullptr;
  }
  return is_unique ? similar : nullptr;
}

void Baseline::check(Outcome& outcome) const {
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    const Ladder& ladder = outcome.ladders[i];
    std::vector<const Values*> earlier;
    for (const auto& run : ladder.runs) {
      const Earlier* found = find(run.settings);
      earlier.push_back(found != nullptr ? &found->values : nullptr);
    }
    const std::size_t checks_before = outcome.checks.size();
    for (const auto& [name, measure] : compared_quantities(ladder, earlier)) {
      if (const auto check = check_on_worst_level(ladder, earlier, name, measure))
        outcome.checks.emplace_back(*check).ladder = i;
    }
    if (!ladder.origin().has_known_case && outcome.checks.size() == checks_before) {
      outcome.checks.push_back({.ladder = i,
                                .kind = "baseline",
                                .quantity = "all",
                                .reason = "The baseline has none of these quantities on these levels."});
    }
  }
}

}  // namespace nsverify
