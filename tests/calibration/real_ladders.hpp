// Ladders of functionals from small finite-difference solves, whose limits have closed forms.
#pragma once

#include <string>
#include <vector>

#include "harness/model/rates.hpp"

namespace nsverify::test {

struct RealLadder {
  std::string kind;
  std::vector<Sample> values;  ///< on three to six grids, coarsest first
  double limit;
  double method_order;
  bool has_close_grids;  ///< with ratios of 1.15 to 1.3, and otherwise of 1.4 to 2
};

/// The kinds take turns.
std::vector<RealLadder> real_ladders(unsigned seed, int count);

}  // namespace nsverify::test
