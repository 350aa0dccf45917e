#include "reports/plots/profile_plots.hpp"

#include <set>

#include "harness/judging/profile_bands.hpp"
#include "reports/plots/figures.hpp"

namespace nsverify {
namespace {

using CurvePoints = std::vector<std::pair<double, double>>;

CurvePoints points_along(const Profile& profile) {
  CurvePoints points;
  for (std::size_t i = 0; i < profile.values.size(); ++i)
    points.emplace_back(profile.stations[i], profile.values[i]);
  return points;
}

// The outline runs along the upper edge, and back along the lower.
CurvePoints outline_of(const std::vector<Station>& band) {
  CurvePoints upper;
  CurvePoints lower;
  for (const auto& [position, value, uncertainty] : band) {
    if (!uncertainty) continue;
    upper.emplace_back(position, value + *uncertainty);
    lower.emplace_back(position, value - *uncertainty);
  }
  upper.insert(upper.end(), lower.rbegin(), lower.rend());
  return upper;
}

// The three finest levels of one code, or the finest of each of several.
void add_levels_of(Plot& plot, const Group& group, std::map<std::string, Profile> RunResult::*curves,
                   const std::string& name) {
  for (const auto& member : group.members) {
    const Ladder& ladder = *member.ladder;
    const std::size_t shown = std::min<std::size_t>(ladder.runs.size(), group.members.size() == 1 ? 3 : 1);
    if (shown < ladder.runs.size() && plot.omissions.empty())
      plot.omissions.emplace_back(shown == 1 ? "Only the finest level is shown."
                                             : "Only the three finest levels are shown.");
    for (auto run = ladder.runs.rbegin(); run != ladder.runs.rbegin() + static_cast<long>(shown); ++run) {
      const auto found = (run->result.*curves).find(name);
      if (found == (run->result.*curves).end()) continue;
      plot.x.label = found->second.coordinate;
      plot.add(Plot::Curve::labelled(
          member.label_with(fmt::format("{} = {}", size_name(ladder), size_label(ladder, *run))),
          Plot::Curve::Style::plain_line, static_cast<int>(plot.curves.size()), points_along(found->second)));
    }
  }
}

}  // namespace

Plot profile_plot(const Group& group, const std::string& profile) {
  Plot plot = plot_of(group, profile + "-profile", {}, {profile});
  add_levels_of(plot, group, &RunResult::profiles, profile);
  int colour = static_cast<int>(plot.curves.size());
  for (int i = 0; i < std::ssize(group.members); ++i) {
    const Group::Member& member = group.members[i];
    plot.add(Plot::Curve::labelled(member.label_with("uncertainty"), Plot::Curve::Style::band, i,
                                   outline_of(band_of(*member.ladder, profile))));
  }
  for (const ReferenceCurve& data : group.first().reference_curves) {
    if (data.quantity != profile) continue;
    const Strings label =
        group.members.size() == 1 ? group.members[0].label_with(data.source) : Strings{data.source};
    plot.add(Plot::Curve::labelled(label, Plot::Curve::Style::marks, colour++, points_along(data.profile)));
  }
  return plot;
}

Plot profile_difference_plot(const Group::Member& member, const Group& group, const std::string& profile) {
  std::vector<Station> band = band_of(*member.ladder, profile);
  if (least_certain(band) == nullptr) return {};
  const Profile& finest = member.ladder->runs.back().result.profiles.at(profile);
  Plot plot = plot_of(group, fmt::format("{}-band-{}", profile, &member - group.members.data() + 1),
                      {finest.coordinate}, {fmt::format("{} minus the finest level's", profile)});
  for (Station& station : band) station.value = 0;
  plot.add(
      Plot::Curve::labelled(member.label_with("uncertainty"), Plot::Curve::Style::band, 0, outline_of(band)));
  for (const ReferenceCurve& data : member.ladder->reference_curves) {
    if (data.quantity != profile) continue;
    CurvePoints points = points_along(data.profile);
    std::erase_if(points, [&](const auto& point) {
      return point.first < finest.stations.front() || point.first > finest.stations.back();
    });
    for (auto& [position, value] : points) value -= value_at(finest, position);
    plot.add(Plot::Curve::labelled(member.label_with(data.source), Plot::Curve::Style::marks, 3, points));
  }
  return plot;
}

std::vector<Plot> history_plots(const Group& group) {
  std::set<std::string> columns;
  for (const auto& member : group.members) {
    for (const auto& [column, history] : member.ladder->runs.back().result.histories) columns.insert(column);
  }
  std::vector<Plot> plots;
  for (const std::string& column : columns)
    add_levels_of(plots.emplace_back(plot_of(group, column + "-history", {}, {column})), group,
                  &RunResult::histories, column);
  return plots;
}

}  // namespace nsverify
