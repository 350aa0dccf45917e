#include "cli/execution.hpp"
#include "cli/problem_reader.hpp"
#include "harness/outside/curves/reference_curve.hpp"
#include "harness/outside/external/external_study.hpp"
#include "harness/planning/study_file.hpp"
#include "harness/support/text_file.hpp"
#include "reports/progress_display.hpp"

namespace nsverify {
namespace {

namespace fs = std::filesystem;

bool names_a_study(const Strings& operands) {
  return operands.size() == 1 && lower_case(operands[0]).ends_with(".toml") &&
         (operands[0].find_first_of(" \t") == std::string::npos || fs::exists(operands[0]));
}

// A study's paths and commands start in its own folder, and the options' paths in the current one.
Study enter_study(Arguments& arguments) {
  const fs::path file = arguments.operands[0];
  Study study = parse_study(read_text_file(file), file, "", size_from(arguments), external_keys());
  if (!file.has_parent_path() || equivalent(file.parent_path(), ".")) return study;
  arguments.options.try_emplace("out", Strings{default_output_folder(study.name)});
  for (const char* option : {"out", "baseline", "depends", "template"}) {
    if (!arguments.has(option)) continue;
    for (auto& path : arguments.options[option]) path = fs::absolute(path);
  }
  if (arguments.has("problem") && names_a_file(arguments.options["problem"][0]))
    arguments.options["problem"][0] = fs::absolute(arguments.options["problem"][0]);
  fs::current_path(file.parent_path());
  return study;
}

Study study_of_commands(const Strings& commands) {
  return {.name = program_name(commands[0]), .parts = {{{{"command", {commands}}}}}};
}

int external(const Arguments& given) {
  Arguments arguments = given;
  Study study =
      names_a_study(arguments.operands) ? enter_study(arguments) : study_of_commands(arguments.operands);
  study.override_with(settings_from(arguments, external_keys()));
  read_reference_curves(study);
  const ExternalStudy programs(study, problem_reader());
  Execution execution = execution_from(arguments, programs.ladders());
  const fs::path folder = output_folder(arguments, study.name);
  const std::string doubt = programs.watch_inputs(folder);
  if (!doubt.empty() && !std::exchange(execution.fresh, true) && exists(folder / "store"))
    show_warning(
        fmt::format("no stored run is reused, since {}. Name all that it reads with --depends.", doubt));

  Outcome outcome = conduct_in(folder, study, programs.ladders(), programs, execution);
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    const std::string later = trim(outcome.ladders[i].warning.substr(programs.ladders()[i].warning.size()));
    if (!later.empty()) show_warning(later);
  }
  const int status = publish(outcome, folder, true);
  programs.note_outputs();
  return status;
}

}  // namespace

int run_external_study(const Arguments& arguments) {
  const Strings options = names_of(external_command().options);
  for (const auto& [name, values] : arguments.options) {
    if (std::ranges::count(options, name) == 0)
      refuse("--{} has no meaning for a study of another program", name);
  }
  return external(arguments);
}

Command external_command() {
  std::vector<Option> options = options_for(external_keys().subspan(1));
  for (const auto& option : study_options("results/PROGRAM")) options.push_back(option);
  return {"external",
          "'COMMAND'...|STUDY.toml [options]",
          1,
          max_external_ladders,
          "Run other programs once for each level, without a shell, and judge what they print or write.",
          options,
          "nsverify external 'python3 heat.py {cells} {steps}' --cells 8,16,32,64 --dt h --expect 2",
          external};
}

}  // namespace nsverify
