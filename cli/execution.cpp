#include "cli/execution.hpp"

#include <unistd.h>

#include "harness/machine.hpp"
#include "reports/escape.hpp"
#include "reports/output_folder.hpp"
#include "reports/terminal.hpp"

namespace nsverify {

std::vector<Option> execution_options(const std::string& default_folder) {
  return {{"out", "DIR", fmt::format("output folder (default {})", default_folder)},
          {"jobs", "N", "runs at once (default: one for each core)"},
          {"fresh", "", "compute every run anew, whatever the output folder holds"}};
}

int jobs_from(const Arguments& arguments) {
  constexpr int max_jobs = 512;
  const auto given = arguments.value("jobs");
  return given ? at_place("--jobs", [&] { return read_count(*given, max_jobs); }) : available_cores();
}

int publish(const Outcome& outcome, const std::filesystem::path& folder) {
  const std::string tables = terminal_report(outcome, wants_colour(STDOUT_FILENO));
  // The files come first, so that a closed pipe cannot lose them; the tables are shown even if the disk is full.
  try {
    const std::string warning = write_report(outcome, folder);
    if (!warning.empty()) fmt::print(stderr, "nsverify: warning: {}\n", printable(warning));
  } catch (const std::system_error&) {
    fmt::print("{}", tables);
    throw;
  }
  fmt::print("{}Report: {}\n", tables, printable((folder / "report.md").string()));
  std::fflush(stdout);
  return exit_status(overall_verdict(outcome));
}

}  // namespace nsverify
