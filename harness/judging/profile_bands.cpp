#include "harness/judging/profile_bands.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/order_check.hpp"
#include "harness/judging/uncertainty.hpp"
#include "harness/model/outcome.hpp"

namespace nsverify {
namespace {

// The result is empty if a level does not reach the position.
std::optional<Station> station_at(const Ladder& ladder, const std::string& name, double position) {
  std::vector<Sample> values;
  for (const Run& run : ladder.runs) {
    const Profile& profile = run.result.profiles.at(name);
    const double slack = 1e-6 * (profile.stations.back() - profile.stations.front());
    if (position < profile.stations.front() - slack || position > profile.stations.back() + slack)
      return std::nullopt;
    values.push_back({ladder.size_of(run), value_at(profile, position)});
  }
  Station station{position, values.back().error};
  if (const auto uncertainty = values.size() < 3 ? std::nullopt : uncertainty_of(values))
    station.uncertainty = uncertainty->half_width;
  return station;
}

// A real computation differs at least by round-off from one mesh to the next.
bool levels_differ(const Ladder& ladder, const std::string& name) {
  return ladder.runs.size() < 2 || ladder.runs.end()[-2].result.profiles.at(name).values !=
                                       ladder.runs.back().result.profiles.at(name).values;
}

// If not, the check says why.
bool can_be_checked(Check& check, const Ladder& ladder, bool needs_uncertainty) {
  for (const Run& run : ladder.runs) {
    if (run.result.profiles.contains(check.quantity)) continue;
    check.verdict = verdict_on_ending(run.result);
    check.reason = breakdown_sentence(run);
    return false;
  }
  if (needs_uncertainty && ladder.runs.size() < 3) check.reason = "An uncertainty needs three levels.";
  if (needs_uncertainty && !levels_differ(ladder, check.quantity))
    check.reason =
        "The two finest levels have the same profile; check that the program uses the size that it is given.";
  return check.reason.empty();
}

std::string place_of(const Ladder& ladder, const std::string& name, double position) {
  return fmt::format("{} = {:.4g}", ladder.runs.back().result.profiles.at(name).coordinate, position);
}

struct Deviation {
  Station station;
  double error;
  double allowed;

  // The larger, the worse. Beyond 1 it is not explained.
  double excess() const { return error == 0 ? 0 : std::abs(error) / allowed; }
};

void judge_within_uncertainties(Check& check, const Ladder& ladder, std::vector<Deviation> deviations,
                                const std::string& source) {
  const std::size_t all = deviations.size();
  // Without a numerical uncertainty, a station cannot be shown to disagree.
  const std::size_t unknown = std::erase_if(
      deviations, [](const Deviation& one) { return !one.station.uncertainty && one.excess() > 1; });
  const std::size_t unexplained =
      std::ranges::count_if(deviations, [](const Deviation& one) { return one.excess() > 1; });
  check.verdict = unexplained > 0 ? Verdict::fail : unknown > 0 ? Verdict::inconclusive : Verdict::pass;
  check.expected = 1;
  check.reason = fmt::format("The uncertainties explain the difference from {} at {} of {}.", source,
                             all - unknown - unexplained, counted(all, "station"));
  if (unknown > 0)
    check.reason += fmt::format(" At {} the values do not converge yet; add a finer level.", unknown);
  if (deviations.empty()) return;
  const Deviation worst = std::ranges::max(deviations, {}, &Deviation::excess);
  check.observed = worst.excess();
  check.reason += fmt::format(
      " The worst is at {}: the difference is {:+.3g}, and the numerical uncertainty and the data's come to "
      "{:.3g}.",
      place_of(ladder, check.quantity, worst.station.position), worst.error, worst.allowed);
}

}  // namespace

double value_at(const Profile& profile, double position) {
  const std::vector<double>& x = profile.stations;
  const auto count = std::min<std::ptrdiff_t>(std::ssize(x), 4);
  const auto first = std::clamp<std::ptrdiff_t>(std::ranges::lower_bound(x, position) - x.begin() - 2, 0,
                                                std::ssize(x) - count);
  double sum = 0;
  for (auto i = first; i < first + count; ++i) {
    double term = profile.values[i];
    for (auto k = first; k < first + count; ++k) term *= k == i ? 1 : (position - x[k]) / (x[i] - x[k]);
    sum += term;
  }
  return sum;
}

std::vector<Station> band_of(const Ladder& ladder, const std::string& profile) {
  if (!std::ranges::all_of(ladder.runs,
                           [&](const Run& run) { return run.result.profiles.contains(profile); }))
    return {};
  const bool has_uncertainty = levels_differ(ladder, profile);
  std::vector<Station> band;
  for (const double position : ladder.runs.front().result.profiles.at(profile).stations) {
    if (const auto station = station_at(ladder, profile, position))
      band.push_back(has_uncertainty ? *station : Station{position, station->value});
  }
  return band;
}

const Station* least_certain(const std::vector<Station>& band) {
  const auto worst = std::ranges::max_element(band, {}, &Station::uncertainty);
  return worst == band.end() || !worst->uncertainty ? nullptr : &*worst;
}

void limit_band(Check& check, const Ladder& ladder, const Claim& claim) {
  if (!can_be_checked(check, ladder, true)) return;
  const std::vector<Station> band = band_of(ladder, check.quantity);
  const Station* worst = least_certain(band);
  const auto unknown =
      std::ranges::count_if(band, [](const Station& station) { return !station.uncertainty; });
  if (unknown > 0 || worst == nullptr)
    check.reason = fmt::format("At {} of {} the values do not converge yet; add a finer level.", unknown,
                               counted(band.size(), "station"));
  if (worst == nullptr) return;
  const double largest = std::abs(
      std::ranges::max(band, {}, [](const Station& station) { return std::abs(station.value); }).value);
  const double scale = claim.is_relative ? largest : 1;
  const bool holds = *worst->uncertainty <= claim.limit * scale;
  if (scale > 0) check.observed = *worst->uncertainty / scale;
  check.verdict = !holds ? Verdict::fail : unknown > 0 ? Verdict::inconclusive : Verdict::pass;
  check.reason =
      trim(fmt::format("The largest uncertainty is {:.3g}, at {}, which is {} {}. {}", *worst->uncertainty,
                       place_of(ladder, check.quantity, worst->position), holds ? "within" : "more than",
                       claim.is_relative ? fmt::format("{:g}% of the largest value", 100 * claim.limit)
                                         : fmt::format("{:g}", claim.limit),
                       check.reason));
}

void compare_with_curve(Check& check, const Ladder& ladder, const Claim& claim) {
  const auto& [name, source, data, uncertainties] = claim.curve;
  const bool has_tolerance = !claim.tolerances.empty();
  if (!can_be_checked(check, ladder, !has_tolerance)) return;
  std::vector<Deviation> deviations;
  for (std::size_t i = 0; i < data.values.size(); ++i) {
    if (const auto station = station_at(ladder, check.quantity, data.stations[i]))
      deviations.push_back(
          {*station, station->value - data.values[i],
           has_tolerance ? 1 : std::hypot(station->uncertainty.value_or(0), uncertainties[i])});
  }
  double largest = 0;
  for (const Deviation& one : deviations)
    largest = std::max(largest, std::abs(one.station.value - one.error));
  if (deviations.empty()) {
    check.reason = fmt::format(
        "No station of {} lies where all levels have values; check the units of its coordinate.", source);
    return;
  }
  if (has_tolerance) {
    const Deviation worst = std::ranges::max(deviations, {}, &Deviation::excess);
    const bool holds = std::abs(worst.error) <= claim.tolerances[0] * largest;
    check.expected = claim.tolerances[0];
    if (largest > 0) check.observed = std::abs(worst.error) / largest;
    check.verdict = holds ? Verdict::pass : Verdict::fail;
    check.reason = fmt::format(
        "It differs most from {} at {}, by {:+.3g}, which is {} {:g}% of that curve's largest value.", source,
        place_of(ladder, check.quantity, worst.station.position), worst.error, holds ? "within" : "more than",
        100 * claim.tolerances[0]);
  } else {
    judge_within_uncertainties(check, ladder, deviations, source);
  }
  if (const std::size_t outside = data.values.size() - deviations.size(); outside > 0)
    check.reason +=
        fmt::format(" Of the curve's stations, {} lie beyond the profile and are left out.", outside);
}

}  // namespace nsverify
