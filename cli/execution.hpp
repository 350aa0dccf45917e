#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "harness/outcome.hpp"

// What the commands that compute or report have in common.
namespace nsverify {

/// --out, --jobs and --fresh.
std::vector<Option> execution_options(const std::string& default_folder);

int jobs_from(const Arguments& arguments);

/// Writes the report and prints the tables. Returns the exit status.
int publish(const Outcome& outcome, const std::filesystem::path& folder);

}  // namespace nsverify
