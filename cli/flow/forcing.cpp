#include "cli/flow/commands.hpp"
#include "problems/problem_file.hpp"
#include "problems/source_code.hpp"
#include "problems/validation.hpp"

namespace nsverify {
namespace {

Language language_named(const std::string& given) {
  const std::string name =
      match_name("language", same_name(given, "cpp") ? "c++" : given, {"c++", "fortran", "python", "latex"});
  if (name == "c++") return Language::cpp;
  if (name == "fortran") return Language::fortran;
  return name == "python" ? Language::python : Language::latex;
}

int forcing(const Arguments& arguments) {
  const Language language = arguments.read_or("language", Language::cpp, language_named);
  const Problem problem = load_problem(arguments.operands[0]);
  const auto default_of = [&](const char* key) {
    const Settings& defaults = problem.facts.defaults;
    return defaults.contains(key) ? read_number(defaults.at(key).values.front()) : 1;
  };
  validate(problem, default_of("viscosity"), default_of("end_time"));
  fmt::print("{}", source_code(problem, language));
  return 0;
}

}  // namespace

Command forcing_command() {
  return {"forcing",
          "PROBLEM [options]",
          1,
          1,
          "Print a problem's derived forcing and its solution, for use in another code.",
          {{"language", "c++|fortran|python|latex", "what to print it in (default c++)"}},
          "nsverify forcing travelling-wave --language python",
          forcing};
}

}  // namespace nsverify
