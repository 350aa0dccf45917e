#include "reports/plots/solver_figures.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "harness/judging/order_check.hpp"
#include "reports/groups/notation.hpp"
#include "reports/plots/figures.hpp"

namespace nsverify {
namespace {

using Style = Plot::Curve::Style;

const std::string count_label = "mean iterations per step";

// Collects points by the label of their curve, in the order in which the labels come.
class Curves {
 public:
  void add(const Strings& label, double x, const Run& run, const std::string& quantity) {
    auto curve = std::ranges::find(curves_, label, &Plot::Curve::label_parts);
    if (curve == curves_.end())
      curve = curves_.insert(
          curve, Plot::Curve::labelled(label, Style::marked_line, static_cast<int>(curves_.size())));
    if (run.result.values.contains(quantity)) curve->points.emplace_back(x, run.result.values.at(quantity));
  }

  Plot into(Plot plot) {
    for (auto& curve : curves_) {
      std::sort(curve.points.begin(), curve.points.end());
      plot.add(std::move(curve));
    }
    return plot;
  }

 private:
  std::vector<Plot::Curve> curves_;
};

Plot level_plot(const Group& group) {
  const Ladder& first = group.first();
  if (first.runs.size() < 2) return {};
  Curves curves;
  for (const auto& member : group.members) {
    for (const auto& run : member.ladder->runs)
      curves.add(member.label_parts, first.size_of(run), run, "iterations");
  }
  return curves.into(plot_of(group, "iterations", level_axis(first), {count_label, true}));
}

Plot residual_plot(const Group& group) {
  Plot plot = plot_of(group, "residuals", {"iteration of the first solve"}, {"relative residual", true});
  for (int i = 0; i < std::ssize(group.members); ++i) {
    const auto& histories = group.members[i].ladder->runs.back().result.residuals;
    if (histories.empty()) continue;
    auto curve = Plot::Curve::labelled(group.members[i].label_parts, Style::line, i);
    for (const double residual : histories.front().residuals)
      curve.points.emplace_back(curve.points.size(), residual);
    plot.add(std::move(curve));
  }
  return plot;
}

std::optional<double> as_number(const std::string& text) {
  try {
    return read_number(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

Plot sweep_plot(const Group& group, const Quantity& quantity) {
  const std::string name(quantity.name);
  const bool error = quantity.kind == Quantity::Kind::error;
  Plot plot =
      plot_of(group, name + "-swept", {}, error ? error_axis(group.first(), name) : Plot::Axis{count_label});
  Strings values;
  for (const auto& member : group.members) {
    const auto& sweep = member.ladder->sweep;
    if (sweep && std::count(values.begin(), values.end(), sweep->value) == 0) values.push_back(sweep->value);
  }
  // Values that are names stand side by side.
  const bool numeric = std::all_of(values.begin(), values.end(),
                                   [](const auto& value) { return as_number(value).has_value(); });
  for (std::size_t i = 0; !numeric && i < values.size(); ++i) plot.x.ticks.emplace_back(values[i], i);
  Curves curves;
  for (const auto& member : group.members) {
    const auto& sweep = member.ladder->sweep;
    if (!sweep) continue;
    plot.x.label = sweep->parameter;
    plot.x.shown = symbol_of(sweep->parameter);
    const double x = numeric ? *as_number(sweep->value)
                             : std::find(values.begin(), values.end(), sweep->value) - values.begin();
    Strings label = member.label_parts;
    label.front() = sweep->scheme;
    curves.add(label, x, member.ladder->runs.back(), name);
  }
  return curves.into(plot);
}

std::vector<Plot> iteration_plots(const Group& group) {
  const Quantity& iterations = find_named("quantity", "iterations", quantities());
  return {series_plot(group, iterations), level_plot(group), sweep_plot(group, iterations),
          residual_plot(group)};
}

std::vector<Plot> iterations_against_viscosity(const std::vector<Group>& groups) {
  std::map<std::pair<std::size_t, std::string>, std::vector<const Group*>> sweeps;  // by part and element
  for (const auto& group : groups)
    sweeps[{group.first().part, group.first().setup().element}].push_back(&group);
  std::vector<Plot> plots;
  for (const auto& [key, members] : sweeps) {
    if (members.size() < 2) continue;
    Curves curves;
    for (const Group* group : members) {
      for (const auto& member : group->members) {
        curves.add(member.label_parts, member.ladder->setup().viscosity, member.ladder->runs.back(),
                   "iterations");
      }
    }
    const RunSettings& finest = members.front()->first().runs.back().settings;
    plots.push_back(curves.into(
        {members.front()->file_prefix + "iterations-viscosity",
         fmt::format("{}, {}, {}", finest.setup.problem, finest.setup.element, level_name(finest)),
         {"viscosity", true, {}, text_phrase("viscosity ") + symbol_of("viscosity")},
         {count_label, true}}));
  }
  return plots;
}

}  // namespace nsverify
