#include "cli/execution.hpp"
#include "reports/output_folder.hpp"

namespace nsverify {
namespace {

int report(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.operands[0];
  const Outcome outcome = load_outcome(folder);
  prepare_output_folder(folder);
  return publish(outcome, folder);
}

}  // namespace

Command report_command() {
  return {"report", "DIR", 1, 1, "Write the report again from the results in DIR, computing nothing.",
          {},       "nsverify report results/travelling-wave", report};
}

}  // namespace nsverify
