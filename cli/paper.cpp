#include <algorithm>

#include "cli/engine.hpp"
#include "cli/execution.hpp"
#include "cli/shipped_studies.hpp"
#include "harness/plan.hpp"
#include "reports/output_folder.hpp"

namespace nsverify {
namespace {

int paper(const Arguments& arguments) {
  jobs_from(arguments);  // bad input is refused before the folder is made
  std::vector<std::pair<Study, std::vector<Ladder>>> planned;
  for (const auto& name : arguments.operands.empty() ? names_of(shipped_studies()) : arguments.operands) {
    const Study study = shipped_study(name, size_from(arguments));
    const auto same = [&](const auto& other) { return other.first.name == study.name; };
    if (std::none_of(planned.begin(), planned.end(), same))
      planned.emplace_back(study, plan(study, the_engine()));
  }
  const std::filesystem::path folder = arguments.value("out").value_or("results");
  at_place("--out", [&] {
    prepare_output_folder(folder);
    for (const auto& [study, ladders] : planned) prepare_output_folder(folder / study.name);
  });

  std::vector<Outcome> outcomes;
  for (auto& [study, ladders] : planned) {
    fmt::print("{}{}: {}\n\n", outcomes.empty() ? "" : "\n", study.name, study.title);
    outcomes.push_back(conduct_in(folder / study.name, study, std::move(ladders), arguments));
    publish(outcomes.back(), folder / study.name, true);
  }
  return publish_index(outcomes, folder);
}

}  // namespace

Command paper_command() {
  return {"paper",
          "[NAME...] [options]",
          0,
          SIZE_MAX,
          "Run the shipped studies, which regenerate the papers' tables; all, without a name.",
          execution_options("results; each study in DIR/NAME"),
          "nsverify paper aggul-table-2 --size full",
          paper};
}

}  // namespace nsverify
