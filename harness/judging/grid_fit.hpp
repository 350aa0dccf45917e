// Least-squares fits of a value against the size of its grid.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/model/rates.hpp"

namespace nsverify {

/// f(h) = limit + the sum of coefficient (h / finest)^power.
struct GridFit {
  struct Term {
    double power = 0;
    double coefficient = 0;
  };

  double limit = 0;
  double finest = 1;
  std::vector<Term> terms{};
  double deviation = 0;  ///< the standard deviation of the values around it; 0 if it interpolates them

  double at(double size) const;

  /// Its powers, as in "h^1.53" or "dt and dt^2".
  std::string text(const std::string& size_name) const;
};

enum class Weights { equal, inverse_size };

/// Fits one or two given powers. The samples come coarsest first, and must outnumber the powers.
GridFit fit_powers(std::span<const Sample> values, const std::vector<double>& powers, Weights weights);

/// Finds the one power between `lowest` and `highest` that fits best. It needs three samples.
GridFit fit_free_power(std::span<const Sample> values, double lowest, double highest, Weights weights);

}  // namespace nsverify
