// Observed rates and fitted slopes.
#pragma once

#include <span>
#include <vector>

namespace nsverify {

/// An error at one level, and the level's h or dt.
struct Sample {
  double size = 0;
  double error = 0;
};

/// The order that two levels show, from the true ratio of their sizes.
double pair_rate(const Sample& coarse, const Sample& fine);

/// The rate between each two neighbouring samples.
std::vector<double> rates_of(std::span<const Sample> samples);

/// Whether the errors, at sizes 1/n for whole n in steps of 1 or 2, fall by one factor rather than as a power
/// of n. Then n may count halvings, and not cells.
bool may_count_halvings(const std::vector<Sample>& samples);

/// The observed order, over the levels taken as asymptotic.
struct Fit {
  double order = 0;
  double uncertainty = 0;  ///< the standard error; over two levels, the last change of the rate
  double coarsest_size = 0;
  double finest_size = 0;
};

struct Slope {
  double value = 0;
  double standard_error = 0;  ///< 0 for two samples
  double scatter = 0;         ///< the standard deviation of log(error) around the line
};

/// Least squares of log(error) on log(size). Needs two samples.
Slope fit_slope(std::span<const Sample> samples);

/// Estimates each level's error from its distance to the next finer level, by Richardson's argument.
/// `sizes` has one more entry than `distances`; `order` is the first guess of the order.
std::vector<Sample> errors_from_distances(std::span<const double> sizes, std::span<const double> distances,
                                          bool in_time, double order);

}  // namespace nsverify
