#include "problems/ensemble.hpp"

#include <algorithm>
#include <span>

namespace nsverify {
namespace {

// It adds by halves, so that a large ensemble does not give a deeply nested formula.
template <class Part>
Formula sum_over_members(std::span<const Problem> members, const Part& part) {
  if (members.size() == 1) return part(members.front());
  const std::size_t half = members.size() / 2;
  return sum_over_members(members.first(half), part) + sum_over_members(members.subspan(half), part);
}

template <class Part>
Formulas mean_over_members(const std::vector<Problem>& members, const Part& part) {
  const Formula share(parse_expression(fmt::format("1/{}", members.size()), {}), {});
  Formulas mean = part(members.front());
  for (std::size_t c = 0; c < mean.size(); ++c)
    mean[c] = share * sum_over_members(members, [&](const Problem& member) { return part(member)[c]; });
  return mean;
}

void require_one_setting(const Problem& first, const Problem& other, const std::string& place) {
  const auto same_ends = [](const Interval& a, const Interval& b) {
    return a.lower == b.lower && a.upper == b.upper;
  };
  if (!std::ranges::equal(first.box, other.box, same_ends) || first.facts.mesh_size != other.facts.mesh_size)
    refuse("{}: the members must share one domain, so its size cannot depend on this", place);
  const auto same_functional = [](const auto& a, const auto& b) {
    return a.second.scale == b.second.scale && a.second.from == b.second.from && a.second.to == b.second.to;
  };
  if (!std::ranges::equal(first.functionals, other.functionals, same_functional))
    refuse("{}: the functionals are those of the members' mean, so they cannot depend on this", place);
}

}  // namespace

std::vector<std::vector<TomlValue>> values_of_members(const TomlValue& table) {
  if (table.entries().empty())
    refuse("{}: give a parameter and its values, as in a = [0.9, 1, 1.2]", table.place);
  const TomlValue& first = table.entries().front();
  std::vector<std::vector<TomlValue>> members(first.list().size());
  if (members.empty() || members.size() > max_members)
    refuse("{}: an ensemble has from 1 to {} members, and this has {}", first.place, max_members,
           members.size());
  for (const TomlValue& entry : table.entries()) {
    const std::vector<TomlValue> values = entry.list();
    if (values.size() != members.size())
      refuse("{}: it has {}, and {} has {}; each member takes one of each list", entry.place,
             counted(values.size(), "value"), first.name, members.size());
    for (std::size_t i = 0; i < values.size(); ++i) members[i].emplace_back(values[i]).name = entry.name;
  }
  return members;
}

Problem ensemble_of(std::vector<Problem> members, const std::string& place) {
  Problem mean = members.front();
  if (mean.equations) refuse("{}: an ensemble cannot have further fields", place);
  if (!mean.advection.empty()) refuse("{}: an ensemble cannot have a given advection", place);
  for (Problem& member : members) {
    require_one_setting(mean, member, place);
    member.mesh = mean.mesh;
  }
  mean.initial_velocity = mean_over_members(members, [](const Problem& one) { return one.initial_velocity; });
  mean.forcing = mean_over_members(members, [](const Problem& one) { return one.forcing; });
  if (mean.solution) {
    mean.solution->velocity = mean.initial_velocity;
    mean.solution->pressure =
        mean_over_members(members, [](const Problem& one) { return Formulas{one.solution->pressure}; })[0];
  }
  for (std::size_t i = 0; i < mean.boundaries.size(); ++i) {
    for (const auto data : {&Boundary::velocity, &Boundary::traction})
      mean.boundaries[i].*data =
          mean_over_members(members, [&](const Problem& one) { return one.boundaries[i].*data; });
  }
  mean.members = std::move(members);
  return mean;
}

}  // namespace nsverify
