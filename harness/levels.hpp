#pragma once

#include <string>
#include <vector>

#include "harness/bound.hpp"
#include "harness/settings.hpp"

namespace nsverify {

constexpr int max_cells = 4096;
constexpr int max_steps = 2'000'000;

struct Level {
  int cells = 0;
  int steps = 0;
  double end_time = 0;
};

/// The levels of a ladder, coarsest first, and how they refine.
struct Refinement {
  std::vector<Level> levels{};
  Path path{};
  std::string description{};  ///< "dt = h/2", "16 cells"
};

/// The fewest equal steps of at most dt that end on `end_time`.
double steps_to_reach(double end_time, double dt);

/// From `cells`, `dt`, and `end_time` or `steps`. Throws InputError.
Refinement plan_levels(const Settings& settings);

}  // namespace nsverify
