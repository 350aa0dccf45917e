#include <algorithm>

#include "cli/engine.hpp"
#include "cli/execution.hpp"
#include "harness/plan.hpp"
#include "reports/escape.hpp"
#include "reports/output_folder.hpp"

namespace nsverify {
namespace {

std::string option_name(const SettingKey& key) {
  std::string name(key.name);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

Study study_from(const Arguments& arguments) {
  Settings options;
  for (const auto& key : setting_keys()) {
    const std::string name = option_name(key);
    if (arguments.has(name))
      options[std::string(key.name)] = make_setting(key, arguments.options.at(name), "--" + name);
  }
  Study study = arguments.operands.empty() ? Study{.parts = {{}}}
                                           : read_study(arguments.operands[0], size_from(arguments));
  study.override_with(options);
  return study;
}

int run(const Arguments& arguments) {
  Study study = study_from(arguments);
  jobs_from(arguments);  // bad input is refused before the folder is made
  std::vector<Ladder> ladders = plan(study, the_engine());
  if (study.name.empty()) study.name = ladders.front().setup().problem;
  const std::filesystem::path folder =
      arguments.value("out").value_or("results/" + file_name_part(study.name));
  at_place("--out", [&] { prepare_output_folder(folder); });

  return publish(conduct_in(folder, study, std::move(ladders), arguments), folder, true);
}

}  // namespace

Command run_command() {
  std::vector<Option> options;
  for (const auto& key : setting_keys()) {
    options.push_back({option_name(key), std::string(key.placeholder), std::string(key.help),
                       key.shape == SettingKey::Shape::repeated});
  }
  for (const auto& option : execution_options("results/NAME")) options.push_back(option);
  return {"run",
          "[STUDY.toml] [options]",
          0,
          1,
          "Run ladders, judge them and write a report. Options override the study file.",
          options,
          "nsverify run --scheme cnle --scheme cnle-stab --problem travelling-wave --cells 8,16,32 --dt h/2",
          run};
}

}  // namespace nsverify
