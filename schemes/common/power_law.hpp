// A parameter that shrinks with h and dt.
#pragma once

#include <string>

#include "harness/model/bound.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {

/// factor h^a dt^b
struct PowerLaw {
  double factor;
  Term powers;

  /// Reads a formula in h and dt. Throws InputError unless it has this form.
  static PowerLaw read(const std::string& formula);

  double operator()(const Step& step) const;
};

}  // namespace nsverify
