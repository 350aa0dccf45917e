#include "reports/plots/uncertainty_plot.hpp"

#include "harness/judging/order_check.hpp"
#include "harness/judging/uncertainty.hpp"
#include "harness/judging/value_doubts.hpp"
#include "reports/groups/notation.hpp"
#include "reports/plots/figures.hpp"

namespace nsverify {
namespace {

std::vector<std::pair<double, double>> along_fit(const GridFit& fit, double coarsest) {
  constexpr int intervals = 60;
  std::vector<std::pair<double, double>> points;
  for (int i = 0; i <= intervals; ++i) {
    // The points crowd towards 0, where a power below 1 is steep.
    const double size = coarsest * i * i / (intervals * intervals);
    points.emplace_back(size, fit.at(size));
  }
  return points;
}

// One line that draws the bar and its two caps.
std::vector<std::pair<double, double>> error_bar(const Uncertainty& uncertainty, double size, double cap) {
  const double low = uncertainty.finest - uncertainty.half_width;
  const double high = uncertainty.finest + uncertainty.half_width;
  return {{size - cap, low}, {size + cap, low},  {size, low},
          {size, high},      {size - cap, high}, {size + cap, high}};
}

}  // namespace

Plot uncertainty_plot(const Group& group, const std::string& quantity) {
  using enum Plot::Curve::Style;
  const std::string size_name = group.first().path.size_name();
  Plot plot = plot_of(group, quantity + "-uncertainty", {.label = size_name, .shown = symbol_of(size_name)},
                      {.label = quantity, .shown = notation_of(group.first(), quantity)});
  for (int i = 0; i < std::ssize(group.members); ++i) {
    const Group::Member& member = group.members[i];
    if (!obstacle_to_uncertainty(*member.ladder, quantity).empty()) continue;
    const std::vector<Sample> values = samples_of(*member.ladder, quantity);
    auto computed = Plot::Curve::labelled(member.label_parts, marks, i);
    for (const auto& [size, value] : values) computed.points.emplace_back(size, value);
    plot.add(std::move(computed));
    const auto uncertainty = uncertainty_of(*member.ladder, quantity);
    if (!uncertainty || uncertainty->fit.terms.empty()) continue;
    const double coarsest = values.front().size;
    plot.add(Plot::Curve::labelled(member.label_with("fit in " + uncertainty->fit.text(size_name)), fitted, i,
                                   along_fit(uncertainty->fit, coarsest)));
    plot.add(Plot::Curve::labelled(member.label_with("uncertainty"), bar, i,
                                   error_bar(*uncertainty, values.back().size, coarsest / 80)));
  }
  return plot;
}

}  // namespace nsverify
