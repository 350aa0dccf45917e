// Cuts a matrix's rows into parts that threads can sweep or eliminate at once.
#pragma once

#include <vector>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {

/// The parts are stretches of rows, so neighbours should have near numbers. No entry joins two parts: the
/// rows that would are the separator. The cut depends on the pattern alone.
struct Dissection {
  static constexpr int separator = -1;

  /// Cuts the first `rows` rows and columns into at most `most_parts` parts.
  Dissection(const Pattern& pattern, int rows, int most_parts);

  int parts = 1;
  std::vector<int> part_of;  ///< by row
};

}  // namespace nsverify::detail
