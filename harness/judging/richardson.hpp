// The limit of a functional, and its error band.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/ladder.hpp"
#include "harness/model/rates.hpp"

namespace nsverify {

/// Richardson's extrapolation and the grid convergence index, as Celik and others (2008) define them.
struct Extrapolated {
  double finest = 0;
  double value = 0;
  double order = 0;  ///< the apparent one
  double band = 0;   ///< around the finest value: the index times its size
  bool oscillates = false;

  double index() const;
};

/// Whether the three finest values differ by round-off alone, whose order would mean nothing.
bool stands_still(const std::vector<Sample>& samples);

/// From the three finest of the samples, which come coarsest first and hold values in place of errors. Empty
/// with fewer, or if the changes from level to level do not shrink or are round-off.
std::optional<Extrapolated> extrapolate_levels(const std::vector<Sample>& samples);

/// Extrapolates a functional, unless the levels end at different times or its values are in doubt.
std::optional<Extrapolated> extrapolate_levels(const Ladder& ladder, const std::string& quantity);

}  // namespace nsverify
