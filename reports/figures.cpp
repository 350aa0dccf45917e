#include "reports/figures.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/order_check.hpp"

namespace nsverify {
namespace {

using Style = Plot::Curve::Style;

constexpr std::size_t max_series_curves = 6;
constexpr std::size_t max_series_points = 2000;

std::vector<std::pair<double, double>> points_of(const std::vector<Sample>& samples) {
  std::vector<std::pair<double, double>> points(samples.size());
  std::transform(samples.begin(), samples.end(), points.begin(),
                 [](const Sample& sample) { return std::pair(sample.size, sample.error); });
  return points;
}

// Each guide runs a little below the lowest of the curves that should have its slope.
void add_slope_guides(Plot& plot, const Group& group, const std::string& quantity) {
  constexpr double gap = 0.55;
  std::map<double, Sample> anchors;
  for (const auto& member : group.members) {
    const Check* check = member.order_check(quantity);
    if (check == nullptr || !check->fit) continue;
    Sample& anchor = anchors.try_emplace(check->expected, check->samples.back()).first->second;
    if (check->samples.back().error < anchor.error) anchor = check->samples.back();
  }
  const double coarsest = group.first().size_of(group.first().runs.front());
  int dashes = 0;
  for (const auto& [order, anchor] : anchors) {
    plot.add({fmt::format("order {:.3g}", order),
              Style::guide,
              dashes++,
              {{anchor.size, gap * anchor.error}, {coarsest, gap * anchor.error * std::pow(coarsest / anchor.size, order)}}});
  }
}

}  // namespace

Plot convergence_plot(const Group& group, const std::string& quantity) {
  const Ladder& first = group.first();
  Plot plot{group.file_prefix + quantity, group.title, {first.path.size_name(), true}, {"error " + quantity, true}};
  if (first.runs.size() < 2) return plot;
  for (const auto& run : first.runs) plot.x.ticks.emplace_back(size_label(first, run), first.size_of(run));
  for (int i = 0; i < std::ssize(group.members); ++i) {
    const Group::Member& member = group.members[i];
    plot.add({member.label, Style::marked_line, i, points_of(samples_of(*member.ladder, quantity))});
    const Check* check = member.order_check(quantity);
    if (check != nullptr && check->from_differences && member.ladder->errors == ErrorSource::exact_solution) {
      plot.add({member.label + ", less its floor", Style::marks, i, points_of(check->samples)});
    }
  }
  add_slope_guides(plot, group, quantity);
  return plot;
}

Plot series_plot(const Group& group, const Quantity& quantity) {
  const std::string name(quantity.name);
  const bool error = quantity.kind == Quantity::Kind::error;
  Plot plot{group.file_prefix + name + "-in-time", group.title, {"t"}, {error ? "error " + name : name, error}};
  const std::size_t levels = group.first().runs.size();
  const std::size_t first_shown = group.members.size() * levels <= max_series_curves ? 0 : levels - 1;
  for (const auto& [ladder, label, checks] : group.members) {
    for (const auto& run : std::span(ladder->runs).subspan(first_shown)) {
      const auto found = run.result.series.find(name);
      if (found == run.result.series.end()) continue;
      const Series& series = found->second;
      Plot::Curve curve{fmt::format("{}, {} = {}", label, ladder->path.size_name(), size_label(*ladder, run)),
                        Style::line, static_cast<int>(plot.curves.size())};
      // An odd stride keeps an oscillation from step to step in view.
      const std::size_t stride = series.values.size() / max_series_points / 2 * 2 + 1;
      for (std::size_t i = (series.values.size() - 1) % stride; i < series.values.size(); i += stride) {
        curve.points.emplace_back(series.times[i], series.values[i]);
      }
      plot.add(std::move(curve));
    }
  }
  return plot;
}

}  // namespace nsverify
