// How long a series of studies will still take.
#pragma once

#include <vector>

#include "harness/model/engine.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// A run's work for a forecast, in the unit of `Cost::work`. It follows the usual time, if that is known.
double work_of(const Cost& cost);

/// The sum of that work over the planned runs and their references.
double work_of(const std::vector<Ladder>& ladders, const RunSource& source);

/// It starts from a usual pace, and learns this machine's from the work that gets done.
class Forecast {
 public:
  Forecast(double work, int cores);

  /// A study that has begun no longer counts here, since its own progress shows what is left of it.
  void begin_study(double work) { later_work_ -= work; }

  /// Stored runs count for nothing here.
  void book(double work, double seconds);

  /// The time for the studies that have not begun. The arguments are the present study's progress.
  double seconds_for_later(double work = 0, double seconds = 0) const;

 private:
  double later_work_;
  double known_work_;
  double known_seconds_;
};

}  // namespace nsverify
