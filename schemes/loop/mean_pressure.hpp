// The pressure's mean over time, and its error.
#pragma once

#include "fem/measures/error_norms.hpp"

namespace nsverify {

/// Sums the computed pressures, and the times of the exact ones that they stand for.
class MeanPressure {
 public:
  void add(double dt, const Pressure& pressure, const TimeLevels& stands_for) {
    if (sum_.values.empty()) sum_ = 0 * pressure;
    sum_.add(dt, pressure);
    for (const auto& [time, weight] : stands_for) levels_.push_back({time, dt * weight});
    duration_ += dt;
  }

  double error(const ErrorNorms& exact) const { return exact.of(sum_, levels_) / duration_; }
  double norm_of_solution(const ErrorNorms& exact) const { return exact.of(0 * sum_, levels_) / duration_; }

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(sum_, levels_, duration_);
  }

 private:
  Pressure sum_;
  TimeLevels levels_;
  double duration_ = 0;
};

}  // namespace nsverify
