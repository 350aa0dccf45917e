// The layout of docs/architecture.md.
#include <algorithm>
#include <sstream>

#include "harness/support/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

// From the bottom. A file belongs to the longest of these that its path starts with.
const Strings rooms{"harness/support/",
                    "harness/model/",
                    "harness/judging/",
                    "harness/planning/",
                    "harness/outside/table_reader/cells/",
                    "harness/outside/table_reader/records/",
                    "harness/outside/table_reader/roles/",
                    "harness/outside/table_reader/readings/",
                    "harness/outside/",
                    "harness/running/",
                    "harness/campaign/",
                    "reports/text/",
                    "reports/groups/",
                    "reports/tables/",
                    "reports/plots/",
                    "reports/latex/",
                    "reports/pages/",
                    "reports/",
                    "formulas/",
                    "problems/meshes/",
                    "problems/fields/",
                    "problems/",
                    "fem/basics/",
                    "fem/mesh/",
                    "fem/assembly/",
                    "fem/solvers/lu/",
                    "fem/solvers/",
                    "fem/",
                    "fem/measures/",
                    "schemes/common/",
                    "schemes/",
                    "schemes/loop/",
                    "schemes/audit/",
                    "cli/"};

// -1 outside the rooms.
int storey_of(const std::string& path) {
  int found = -1;
  for (int i = 0; i < std::ssize(rooms); ++i) {
    if (path.starts_with(rooms[i]) && (found < 0 || rooms[i].size() > rooms[found].size())) found = i;
  }
  return found;
}

// The text of each, by its path.
std::map<std::string, std::string> sources() {
  std::map<std::string, std::string> texts;
  for (const auto* folder : {"harness", "reports", "formulas", "problems", "fem", "schemes", "cli"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_file(folder))) {
      if (entry.path().extension() == ".cpp" || entry.path().extension() == ".hpp")
        texts[entry.path().lexically_relative(source_file(""))] = content_of(entry);
    }
  }
  return texts;
}

Strings includes_in(const std::string& text, char opening) {
  const std::string start = std::string("#include ") + opening;
  Strings paths;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(start))
      paths.push_back(line.substr(start.size(), line.find_first_of("\">", start.size()) - start.size()));
  }
  return paths;
}

TEST(Rooms, IncludeOnlyThoseBelowThem) {
  int seen = 0;
  for (const auto& [path, text] : sources()) {
    EXPECT_GE(storey_of(path), 0) << path << " is in no room";
    for (const std::string& included : includes_in(text, '"')) {
      EXPECT_LE(storey_of(included), storey_of(path)) << path << " includes " << included;
      EXPECT_TRUE(std::filesystem::exists(source_file(included)))
          << path << " uses the old path " << included;
      ++seen;
    }
  }
  EXPECT_GT(seen, 500);
}

TEST(Rooms, OfDealIIAreItsModules) {
  for (const auto& [path, text] : sources()) {
    if (path.starts_with("fem/mesh/deal_ii/") || path.starts_with("problems/meshes/grid_in/") ||
        path.ends_with("/deal_ii.hpp") || path == "harness/judging/deal_ii_matchers.hpp")
      continue;
    EXPECT_THAT(includes_in(text, '"'), Not(::testing::Contains(::testing::ContainsRegex("deal_ii.*hpp"))))
        << path;
    EXPECT_THAT(includes_in(text, '<'), Not(::testing::Contains(HasSubstr("deal.II")))) << path;
  }
}

TEST(Headers, OpenWithTheirJob) {
  for (const auto& [path, text] : sources())
    EXPECT_TRUE(path.ends_with(".cpp") || text.starts_with("// ")) << path;
}

}  // namespace
}  // namespace nsverify::test
