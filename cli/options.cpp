#include "cli/options.hpp"

#include <algorithm>

#include "harness/outside/wanted_orders.hpp"
#include "harness/planning/expectations.hpp"
#include "harness/support/expression.hpp"
#include "harness/support/machine.hpp"

namespace nsverify {
namespace {

std::string option_name(const SettingKey& key) {
  std::string name(key.name);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

std::optional<double> read_further_runs(const std::string& text) {
  if (same_name(text, "none")) return 0;
  return at_place("expected none or a factor such as 10",
                  [&] { return read_number(text, Range::non_negative); });
}

}  // namespace

std::vector<Option> execution_options(const std::string& default_folder) {
  return {{"until-conclusive", "TIME",
           "add levels until each order passes or fails, within a time such as 90s or 10m"},
          {"further-runs", "none|FACTOR",
           "how much work the further runs may take, as a multiple of the ladder's own work"},
          {"out", "DIR", fmt::format("output folder (default {})", default_folder)},
          {"jobs", "N", "runs at once (default: one for each core; under mpirun, one on all ranks)"},
          {"fresh", "", "compute every run anew, whatever the output folder holds"}};
}

Option baseline_option() {
  return {"baseline", "DIR", "also fail where an error or a count is worse than in that earlier output"};
}

std::vector<Option> study_options(const std::string& default_folder) {
  std::vector<Option> options = execution_options(default_folder);
  options.insert(options.begin(),
                 {{"size", "quick|full", "the size of the study (default quick)"}, baseline_option()});
  return options;
}

std::vector<Option> foreign_options() {
  return {{"expect", "[NAME=]ORDER", expect_help, true},
          {"values", "NAME[=EXACT]", values_help, true},
          {"tolerance", "0.15", tolerance_help},
          {"floor", "ERROR", floor_help},
          {"pattern", "NAME=REGEX", pattern_help, true}};
}

Execution execution_from(const Arguments& arguments, const std::vector<Ladder>& ladders,
                         const std::string& study) {
  constexpr int max_jobs = 512;
  const auto read_baseline = [&](const std::filesystem::path& folder) {
    std::error_code ignored;
    return std::optional(
        Baseline(!study.empty() && is_directory(folder / study, ignored) ? folder / study : folder, ladders));
  };
  return {arguments.read_or("jobs", available_cores(),
                            [](const std::string& text) { return read_count(text, max_jobs); }),
          arguments.has("fresh"),
          {arguments.command_line, arguments.read_or("baseline", std::optional<Baseline>(), read_baseline),
           arguments.read_or("until-conclusive", 0.0, read_duration),
           arguments.read_or("further-runs", std::optional<double>(), read_further_runs)}};
}

std::string size_from(const Arguments& arguments) {
  return arguments.read_or("size", study_sizes[0],
                           [](const std::string& text) { return match_name("size", text, study_sizes); });
}

double floor_from(const Arguments& arguments) {
  return arguments.read_or("floor", 0.0,
                           [](const std::string& text) { return read_number(text, Range::positive); });
}

std::vector<double> sizes_from(const Arguments& arguments, std::size_t fewest) {
  return arguments.read_or("sizes", std::vector<double>(), [&](const std::string& text) {
    std::vector<double> sizes;
    for (const auto& size : split_list(text)) sizes.push_back(read_number(size, Range::positive));
    if (sizes.size() < fewest)
      refuse("expected a size for each level, as in 1/10,1/20,1/40, not {}", in_quotes(text));
    return sizes;
  });
}

double tolerance_from(const Arguments& arguments) {
  return arguments.read_or("tolerance", default_tolerance, read_tolerance);
}

std::vector<Option> options_for(std::span<const SettingKey> keys) {
  std::vector<Option> options;
  for (const auto& key : keys) {
    options.push_back({option_name(key), std::string(key.placeholder), std::string(key.help),
                       key.shape == SettingKey::Shape::repeated});
  }
  return options;
}

Settings settings_from(const Arguments& arguments, std::span<const SettingKey> keys) {
  Settings settings;
  for (const auto& key : keys) {
    const std::string name = option_name(key);
    if (arguments.has(name))
      settings[std::string(key.name)] = make_setting(key, arguments.values(name), "--" + name);
  }
  return settings;
}

}  // namespace nsverify
