#include "cli/flow/catalogue.hpp"
#include "cli/flow/commands.hpp"
#include "harness/planning/study_file.hpp"

namespace nsverify {
namespace {

const Catalogue& catalogue_of(const std::string& choice) {
  if (names_a_source_file(choice)) return find_named("kind", "schemes", catalogues());
  if (names_a_file(choice)) return find_named("kind", "problems", catalogues());
  const std::string name = parse_choice(choice).name;
  Strings all;
  for (const auto& catalogue : catalogues()) {
    for (const auto& item : catalogue.items()) {
      if (same_name(item.name, name)) return catalogue;
      all.push_back(item.name);
    }
  }
  throw InputError(unknown_name_message("name", name, all));
}

int describe(const Arguments& arguments) {
  const std::string& choice = arguments.operands[0];
  fmt::print("{}", catalogue_of(choice).describe(choice));
  return 0;
}

}  // namespace

Command describe_command() {
  return {"describe",
          "NAME[:key=value,...]",
          1,
          1,
          "Show the equations, parameters, error bounds and source of anything listed.",
          {},
          "nsverify describe cnle-stab",
          describe};
}

}  // namespace nsverify
