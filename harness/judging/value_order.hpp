// The order of another code's functional, of which only the printed digits are known.
#pragma once

#include "harness/judging/order_evidence.hpp"

namespace nsverify {

/// Estimates the errors of a functional from its changes between levels.
Reading changes_of_values(const Ladder& ladder, const Expectation& expectation);

/// A unit in the last digit of the value that was printed with the most.
double last_digit_of(const std::vector<Sample>& values);

/// It is that of a history's statistic on the finest level, and 0 for any other functional.
double sampling_uncertainty_of(const Ladder& ladder, const std::string& functional);

/// The name of a functional's distance to its exact value.
std::string error_of(const std::string& functional);

/// The samples of an error. Of such a distance, the finest that the functional's digits blur are left out.
std::vector<Sample> above_the_digits(const Ladder& ladder, const std::string& quantity);

}  // namespace nsverify
