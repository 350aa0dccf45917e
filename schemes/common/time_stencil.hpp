// Weights on values at given times, from the polynomial through them.
#pragma once

#include <span>

#include "fem/basics/numbers.hpp"

namespace nsverify {

Numbers weights_of_value(std::span<const double> times, double at);
Numbers weights_of_slope(std::span<const double> times, double at);

/// It takes up to four times.
Numbers weights_of_integral(std::span<const double> times, double from, double to);

}  // namespace nsverify
