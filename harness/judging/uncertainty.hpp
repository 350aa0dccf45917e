// The numerical uncertainty of a functional, after Eça and Hoekstra (2014).
#pragma once

#include <optional>
#include <span>
#include <string>

#include "harness/judging/grid_fit.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// An interval around the finest value that is meant to hold the limit 95 times in 100.
struct Uncertainty {
  double finest = 0;
  double half_width = 0;
  GridFit fit{};  ///< without terms if the finest values agree to round-off

  bool holds(double value) const;

  /// Describes the fit, as in "least squares in h^1.53".
  std::string method(const std::string& size_name) const;
};

/// The order that is assumed of a method that states none.
constexpr double usual_method_order = 2;

/// It needs three values or more, coarsest first. The result is empty if they do not converge.
std::optional<Uncertainty> uncertainty_of(std::span<const Sample> values,
                                          double method_order = usual_method_order);

/// The result is empty if there is an `obstacle_to_uncertainty`, or if the values do not converge.
std::optional<Uncertainty> uncertainty_of(const Ladder& ladder, const std::string& quantity);

}  // namespace nsverify
