// Values between and beyond the samples of a series. Each is of the given order in the step's length.
#pragma once

#include <optional>
#include <utility>

#include "harness/model/run.hpp"

namespace nsverify {

/// The time must be that of the last sample, or shortly after it.
double extrapolated_to(double time, const Series& series, int order);

/// The largest value from the time `from` on.
double peak_of(const Series& series, double from, int order);

/// The mean between two times, by the trapezoidal rule.
double mean_of(const Series& series, double from, double to);

/// The last whole period of an oscillation, from one upward crossing of its middle to the next. Empty unless
/// the series' second half has two periods that agree in length to 5%, and the last swings by more than
/// `least_swing`.
std::optional<std::pair<double, double>> last_period(const Series& series, double least_swing, int order = 2);

}  // namespace nsverify
