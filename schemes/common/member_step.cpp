#include "schemes/common/member_step.hpp"

namespace nsverify {

std::vector<MemberStep> Step::members() const {
  std::vector<MemberStep> all;
  while (all.size() < std::max<std::size_t>(problem.members.size(), 1)) all.emplace_back(*this, all.size());
  return all;
}

const Velocity& MemberStep::u(std::size_t back) const {
  if (step_.problem.members.empty()) return step_.u(back);
  const std::vector<Flow>& members = step_.history[back].members;
  if (members.empty())
    blame_scheme("it asks for a member's u({}), which is no longer kept; let history_length() return {}",
                 back, back + 1);
  return members[number_].velocity;
}

Velocity MemberStep::combination(const Numbers& weights) const {
  Combination terms;
  for (std::size_t back = 0; back < weights.size(); ++back)
    terms.emplace_back(weights[back], &u(back).values);
  return Velocity(sum_of(terms));
}

Load MemberStep::forcing(const TimeLevels& levels) const {
  return step_.on_.members.empty() ? step_.forcing(levels)
                                   : step_.forcing_of(step_.on_.members[number_].forcing, levels);
}

Velocity MemberStep::boundary_values(double time) const {
  return (step_.on_.members.empty() ? step_.on_.boundary : step_.on_.members[number_].boundary).at(time);
}

State ensemble_state(const Step& step, std::vector<Flow> members, TimeLevels pressure_time) {
  if (members.size() != step.members().size())
    blame_scheme("its state has {}, and the ensemble {}", counted(members.size(), "member"),
                 step.members().size());
  State state{step.space.zero(), std::move(pressure_time)};
  for (const Flow& member : members) {
    state.flow.velocity.add(1 / static_cast<double>(members.size()), member.velocity);
    state.flow.pressure.add(1 / static_cast<double>(members.size()), member.pressure);
  }
  if (!step.problem.members.empty()) state.members = std::move(members);
  return state;
}

OwnError error_of_first_member() {
  return {{"member", "first member", "v"},
          [](const State& state) {
            return (state.members.empty() ? state.flow : state.members.front()).velocity;
          },
          [](const Problem& problem) {
            return (problem.members.empty() ? problem : problem.members.front()).solution.value().velocity;
          }};
}

}  // namespace nsverify
