#pragma once

#include <cassert>
#include <vector>

namespace nsverify {

using Numbers = std::vector<double>;

/// sum += factor * term
inline void add_scaled(Numbers& sum, double factor, const Numbers& term) {
  assert(sum.size() == term.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

}  // namespace nsverify
