#include <algorithm>

#include "cli/flow/catalogue.hpp"
#include "cli/flow/commands.hpp"

namespace nsverify {
namespace {

void print_items(const Catalogue& catalogue) {
  const auto items = catalogue.items();
  std::size_t width = 0;
  for (const auto& item : items) width = std::max(width, item.name.size());
  for (const auto& item : items) fmt::print("{:<{}}  {}\n", item.name, width, item.summary);
}

int list(const Arguments& arguments) {
  if (!arguments.operands.empty()) {
    print_items(find_named("kind", arguments.operands[0], catalogues()));
    return 0;
  }
  for (const auto& catalogue : catalogues()) {
    fmt::print("{}{}:\n", &catalogue == catalogues().data() ? "" : "\n", catalogue.name);
    print_items(catalogue);
  }
  return 0;
}

}  // namespace

Command list_command() {
  return {"list",
          fmt::format("[{}]", join(names_of(catalogues()), "|")),
          0,
          1,
          "List what there is to choose from.",
          {},
          "nsverify list schemes",
          list};
}

}  // namespace nsverify
