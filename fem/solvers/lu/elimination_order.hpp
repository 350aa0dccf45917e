// Orders a sparse matrix's rows so that its factors fill little.
#pragma once

#include <vector>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {

struct EliminationOrder {
  std::vector<int> rows;
  double fill;  ///< no fewer than the entries of L
};

/// Of the first `interior` rows of a square pattern, whose columns may repeat and need not be sorted. The
/// other rows come after them all. For `complete` factors that fill much it is METIS's nested dissection, and
/// else minimum degree, which is found faster and leaves more that can be dropped.
EliminationOrder elimination_order(const Pattern& pattern, int interior, bool complete);

}  // namespace nsverify::detail
