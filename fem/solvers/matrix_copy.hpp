// Tells whether a matrix comes again, so that a constant one is factored once.
#pragma once

#include <utility>
#include <vector>

#include "fem/basics/numbers.hpp"

namespace nsverify::detail {

class LinearSystem;

class MatrixCopy {
 public:
  void take(const LinearSystem& system);

  /// It ignores the round-off in the lengths of equal steps. All ranks must call it.
  bool equals(const LinearSystem& system) const;

 private:
  std::vector<std::pair<double, Numbers>> parts_;
};

}  // namespace nsverify::detail
