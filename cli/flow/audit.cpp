#include "cli/execution.hpp"
#include "cli/flow/commands.hpp"
#include "cli/flow/engine.hpp"
#include "harness/campaign/run_audit.hpp"
#include "harness/planning/audit_plan.hpp"
#include "harness/support/digest.hpp"
#include "reports/output_folder.hpp"
#include "reports/progress_display.hpp"

namespace nsverify {
namespace {

std::vector<SettingKey> audit_keys() {
  using enum SettingKey::Shape;
  return {find_named("key", "scheme", setting_keys()),
          {"element", list, "P2P1",
           "velocity-pressure pair (default: for each probe the one that suits it best)"},
          {"equations", repeated, "FILE.toml", "the system that a scheme solves, if that is not built in"},
          find_named("key", "history", setting_keys())};
}

int audit(const Arguments& arguments) {
  const std::vector<Case> schemes = plan_audit(settings_from(arguments, audit_keys()), the_engine());
  const Execution execution = execution_from(arguments, {});
  const std::filesystem::path folder = output_folder(arguments, "audit");
  at_place("--out", [&] { refuse_foreign_findings(folder); });
  Outcome outcome;
  {
    ProgressDisplay progress;
    const Runner runner(the_engine(), execution.jobs, progress,
                        Store(folder / "store", build_digest(), execution.fresh, show_warning));
    outcome = run_audit(schemes, the_engine(), runner, execution.conduct);
  }
  return publish(outcome, folder, true);
}

}  // namespace

Command audit_command() {
  std::vector<Option> options = options_for(audit_keys());
  for (const auto& option : execution_options("results/audit")) options.push_back(option);
  return {"audit",
          "--scheme NAME [options]",
          0,
          0,
          "Tell whether a scheme is right, name a term that is wrong, and write its data sheet.",
          options,
          "nsverify audit --scheme bdf --scheme cnle",
          audit};
}

}  // namespace nsverify
