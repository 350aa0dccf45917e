// The options that several commands have.
#pragma once

#include <filesystem>
#include <optional>

#include "cli/command.hpp"
#include "harness/campaign/run_study.hpp"

namespace nsverify {

/// --out, --jobs, --fresh, --further-runs and --until-conclusive.
std::vector<Option> execution_options(const std::string& default_folder);

/// --size and --baseline, and those above.
std::vector<Option> study_options(const std::string& default_folder);

Option baseline_option();

/// The options that say what to read from another code, and what to expect of it.
std::vector<Option> foreign_options();

/// What the options say of how ladders are run.
struct Execution {
  int jobs = 1;
  bool fresh = false;
  StudyOptions conduct{};
};

/// Throws InputError, so it comes before any folder is made. A baseline is looked for in its subfolder
/// `study` first.
Execution execution_from(const Arguments& arguments, const std::vector<Ladder>& ladders,
                         const std::string& study = "");

std::string size_from(const Arguments& arguments);

/// 0 if it is not given.
double floor_from(const Arguments& arguments);

/// The values of --sizes, or none if it is not given.
std::vector<double> sizes_from(const Arguments& arguments, std::size_t fewest);

double tolerance_from(const Arguments& arguments);

/// An option for each key of study files.
std::vector<Option> options_for(std::span<const SettingKey> keys);

/// The settings among `keys` that the command line gives.
Settings settings_from(const Arguments& arguments, std::span<const SettingKey> keys);

}  // namespace nsverify
