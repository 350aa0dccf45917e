#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "harness/outcome.hpp"
#include "harness/study.hpp"

// What the commands that compute or report have in common.
namespace nsverify {

/// --size, --out, --jobs and --fresh.
std::vector<Option> execution_options(const std::string& default_folder);

int jobs_from(const Arguments& arguments);

std::string size_from(const Arguments& arguments);

/// Writes the index of several studies, and prints their headlines. Returns the exit status.
int publish_index(const std::vector<Outcome>& outcomes, const std::filesystem::path& folder);

/// Runs a planned study with the store of its output folder.
Outcome conduct_in(const std::filesystem::path& folder, const Study& study, std::vector<Ladder> ladders,
                   const Arguments& arguments);

/// Writes the report, and run.json too if the outcome `is_new`. Prints the tables and returns the exit
/// status.
int publish(const Outcome& outcome, const std::filesystem::path& folder, bool is_new);

}  // namespace nsverify
