#include "harness/judging/richardson.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "harness/judging/order_check.hpp"
#include "harness/judging/value_doubts.hpp"

namespace nsverify {
namespace {

constexpr double safety_factor = 1.25;
// Two levels that agree by luck show a high order. It may not make the band narrower than this one would.
constexpr double highest_believed_order = 4;

}  // namespace

double Extrapolated::index() const {
  return band == 0 ? 0 : band / std::abs(finest);
}

bool stands_still(const std::vector<Sample>& samples) {
  constexpr double round_off = 1e-10;
  return samples.size() > 2 && std::all_of(samples.end() - 3, samples.end(), [&](const Sample& sample) {
           return std::abs(sample.error - samples.back().error) <= round_off * std::abs(samples.back().error);
         });
}

std::optional<Extrapolated> extrapolate_levels(const std::vector<Sample>& samples) {
  if (samples.size() < 3 || stands_still(samples)) return std::nullopt;
  const Sample& fine = samples.back();
  const Sample& middle = samples.end()[-2];
  const Sample& coarse = samples.end()[-3];
  const double fine_change = middle.error - fine.error;
  const double coarse_change = coarse.error - middle.error;
  const double fine_ratio = middle.size / fine.size;
  const double coarse_ratio = coarse.size / middle.size;
  const double sign = fine_change * coarse_change < 0 ? -1 : 1;
  // Rises with the order, and is zero at the apparent one.
  const auto mismatch = [&](double order) {
    return std::abs(fine_change) * std::pow(fine_ratio, order) * (std::pow(coarse_ratio, order) - sign) /
               (std::pow(fine_ratio, order) - sign) -
           std::abs(coarse_change);
  };
  constexpr double lowest = 0.05;
  constexpr double highest = 30;
  if (!(mismatch(lowest) <= 0)) return std::nullopt;
  const double order = mismatch(highest) <= 0
                           ? highest
                           : boost::math::tools::bisect(mismatch, lowest, highest,
                                                        boost::math::tools::eps_tolerance<double>(40))
                                 .first;

  const double believed = std::min(order, highest_believed_order);
  const double believed_change =
      order > believed ? std::abs(coarse_change) / std::pow(fine_ratio, believed) : 0;
  // If the values oscillate, the limit may lie anywhere between the last two.
  const double band = safety_factor * std::max(std::abs(fine_change), believed_change) /
                      std::min(sign < 0 ? 1 : HUGE_VAL, std::pow(fine_ratio, believed) - 1);
  return Extrapolated{fine.error, fine.error - fine_change / (sign * std::pow(fine_ratio, order) - 1), order,
                      band, sign < 0};
}

std::optional<Extrapolated> extrapolate_levels(const Ladder& ladder, const std::string& quantity) {
  if (!obstacle_to_uncertainty(ladder, quantity).empty()) return std::nullopt;
  return extrapolate_levels(samples_of(ladder, quantity));
}

}  // namespace nsverify
