// Tells when a steady problem's flow stands still.
#pragma once

#include "schemes/common/state.hpp"
#include "schemes/loop/floors.hpp"

namespace nsverify {

class SteadyWatch {
 public:
  /// A steady velocity changes by less than this share of itself while it crosses the domain or diffuses
  /// across it, whichever is faster.
  static constexpr double steady_change = 1e-6;

  SteadyWatch(const Discretisation& on, int steps) : on_(on), steps_(steps) {}

  /// Whether the flow stands still, and the data stay as they are up to the end time. `error` is the
  /// velocity's in L2, which must have settled too; it is infinite without an exact solution.
  bool is_steady(const History& history, const FlowScales& scales, double error);

 private:
  /// The last time at which the data differ from those of the end time, or -1.
  double last_change_of_data(const FlowScales& scales) const;

  const Discretisation& on_;
  int steps_;
  std::optional<double> last_change_;
};

}  // namespace nsverify
