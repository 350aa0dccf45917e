// A formula as a field in space and time.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "formulas/tape.hpp"

namespace nsverify {

/// A linear combination of time levels: one time, the mean of two, a difference quotient.
struct TimeLevel {
  double time = 0;
  double weight = 1;
};
using TimeLevels = std::vector<TimeLevel>;

/// The time that a mean of levels stands for.
double mean_time(const TimeLevels& levels);

/// A function of space, with the arguments of `Tape::evaluate`.
using Shape = std::function<void(std::span<const double> points, std::span<double> values)>;

/// Formulas at one viscosity, ready to be evaluated over arrays of points.
class AnalyticField {
 public:
  /// With a positive `gradient_dimension`, the values are followed by their gradients.
  AnalyticField(const Formulas& components, double viscosity, int gradient_dimension = 0);

  /// Valid as long as this object.
  Shape at(TimeLevels levels) const;

  /// Whether the field is the sum of `amplitudes` times `shapes`.
  bool separable() const { return separable_; }
  std::vector<Shape> shapes() const;
  std::vector<double> amplitudes(const TimeLevels& levels) const;

 private:
  Tape whole_;
  bool separable_ = false;
  std::vector<Tape> shapes_;
  std::optional<Tape> amplitudes_;
};

}  // namespace nsverify
