#include "harness/judging/grid_fit.hpp"

#include <fmt/format.h>

#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>
#include <valarray>

#include "harness/support/text.hpp"

namespace nsverify {
namespace {

using GridColumn = std::valarray<double>;

// The deviation is left as the root of the weighted sum of squares, with weights whose mean is 1.
GridFit least_squares(std::span<const Sample> values, const std::vector<double>& powers, Weights weights) {
  GridFit fit{.finest = values.back().size};
  GridColumn sizes(values.size());
  GridColumn misfit(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    sizes[i] = values[i].size / fit.finest;
    misfit[i] = values[i].error - values.back().error;
  }
  GridColumn weight = weights == Weights::equal ? GridColumn(1.0, sizes.size()) : GridColumn(1.0 / sizes);
  weight /= weight.sum();
  const auto mean = [&](const GridColumn& column) { return (weight * column).sum(); };
  const auto centred = [&](const GridColumn& column) { return GridColumn(column - mean(column)); };
  const auto slope = [&](const GridColumn& y, const GridColumn& x) { return mean(x * y) / mean(x * x); };

  // Gram-Schmidt, since the normal equations lose half of the digits on close grids.
  const GridColumn first = centred(std::pow(sizes, powers[0]));
  fit.terms.push_back({powers[0], slope(centred(misfit), first)});
  if (powers.size() > 1) {
    const GridColumn second = centred(std::pow(sizes, powers[1]));
    const double overlap = slope(second, first);
    fit.terms.push_back({powers[1], slope(centred(misfit), second - overlap * first)});
    fit.terms[0].coefficient -= overlap * fit.terms[1].coefficient;
  }
  for (const auto& [power, coefficient] : fit.terms) misfit -= coefficient * std::pow(sizes, power);
  fit.limit = values.back().error + mean(misfit);
  misfit = centred(misfit);
  fit.deviation = std::sqrt(static_cast<double>(values.size()) * mean(misfit * misfit));
  return fit;
}

GridFit per_degree_of_freedom(GridFit fit, std::size_t values, std::size_t unknowns) {
  fit.deviation = values > unknowns ? fit.deviation / std::sqrt(static_cast<double>(values - unknowns)) : 0;
  return fit;
}

}  // namespace

double GridFit::at(double size) const {
  double value = limit;
  for (const auto& [power, coefficient] : terms) value += coefficient * std::pow(size / finest, power);
  return value;
}

std::string GridFit::text(const std::string& size_name) const {
  Strings powers;
  for (const Term& term : terms) {
    const std::string power = fmt::format("{:.3g}", term.power);
    powers.push_back(power == "1" ? size_name : fmt::format("{}^{}", size_name, power));
  }
  return join(powers, " and ");
}

GridFit fit_powers(std::span<const Sample> values, const std::vector<double>& powers, Weights weights) {
  return per_degree_of_freedom(least_squares(values, powers, weights), values.size(), 1 + powers.size());
}

GridFit fit_free_power(std::span<const Sample> values, double lowest, double highest, Weights weights) {
  const auto misfit = [&](double power) { return least_squares(values, {power}, weights).deviation; };
  // Erratic values can have several minima, so a scan finds the lowest for Brent's method to refine.
  constexpr int intervals = 40;
  const double ratio = std::pow(highest / lowest, 1.0 / intervals);
  double best = lowest;
  for (int i = 1; i <= intervals; ++i) {
    const double power = lowest * std::pow(ratio, i);
    if (misfit(power) < misfit(best)) best = power;
  }
  const double power = boost::math::tools::brent_find_minima(misfit, std::max(lowest, best / ratio),
                                                             std::min(highest, best * ratio),
                                                             std::numeric_limits<double>::digits / 2)
                           .first;
  return per_degree_of_freedom(least_squares(values, {power}, weights), values.size(), 3);
}

}  // namespace nsverify
