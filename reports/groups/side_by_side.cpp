#include "reports/groups/side_by_side.hpp"

#include <algorithm>
#include <tuple>

#include "harness/model/levels.hpp"

namespace nsverify {
namespace {

auto flow_of(const Group& group) {
  const RunSettings& run = group.first().runs.front().settings;
  return std::tuple(run.setup.problem, run.setup.element, run.setup.viscosity, run.h(), run.end_time,
                    run.picture_times, group.first().runs.size());
}

}  // namespace

Group side_by_side(const std::vector<Group>& groups) {
  const auto first = std::ranges::find_if(groups, [](const Group& group) {
    return group.first().runs.size() == 1 && !group.first().runs.front().settings.picture_times.empty();
  });
  if (first == groups.end()) return {};
  const RunSettings& run = first->first().runs.front().settings;
  Group all{.title = fmt::format("{}, {}, {}", run.setup.problem, run.setup.element, mesh_name(run)),
            .file_prefix = "all-"};
  all.heading = "Side by side: " + all.title;
  for (const auto& group : groups) {
    if (flow_of(group) != flow_of(*first)) continue;
    for (const auto& member : group.members) {
      if (std::ranges::count(all.members, member.label, &Group::Member::label) == 0)
        all.members.push_back(member);
    }
  }
  return all.members.size() > first->members.size() ? all : Group{};
}

}  // namespace nsverify
