#include <set>

#include "cli/execution.hpp"
#include "reports/output_folder.hpp"

namespace nsverify {
namespace {

namespace fs = std::filesystem;

// The studies of a folder that `paper` wrote.
std::set<fs::path> studies_in(const fs::path& folder) {
  std::set<fs::path> studies;
  std::error_code ignored;
  if (fs::exists(folder / "run.json", ignored)) return studies;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    if (fs::exists(entry.path() / "run.json", ignored)) studies.insert(entry.path());
  }
  return studies;
}

int report(const Arguments& arguments) {
  const fs::path folder = arguments.operands[0];
  const auto studies = studies_in(folder);
  if (studies.empty()) {
    const Outcome outcome = load_outcome(folder);
    prepare_output_folder(folder);
    return publish(outcome, folder, false);
  }
  std::vector<Outcome> outcomes;
  for (const auto& study : studies) {
    outcomes.push_back(load_outcome(study));
    outcomes.back().name = study.filename();
    prepare_output_folder(study);
  }
  prepare_output_folder(folder);
  for (const auto& outcome : outcomes) publish(outcome, folder / outcome.name, false, true);
  return publish_index(outcomes, folder);
}

}  // namespace

Command report_command() {
  return {"report",
          "DIR",
          1,
          1,
          "Write the report again from the results in DIR, computing nothing.",
          {},
          "nsverify report results/travelling-wave",
          report};
}

}  // namespace nsverify
