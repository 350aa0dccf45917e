// A study of made-up errors, for the reports to show.
#pragma once

#include <cmath>

#include "tests/support/model_engine.hpp"

namespace nsverify::test {

/// Second order for the scheme `good`, and first for any other.
inline Outcome model_outcome(const std::string& lines = "scheme = ['good', 'bad:a=1,b=2']") {
  const auto error = [](const RunSettings& run) {
    return std::pow(run.h(), run.setup.scheme == "good" ? 2 : 1) / 3;
  };
  return outcome_of(study_of(lines), ModelEngine(error));
}

}  // namespace nsverify::test
