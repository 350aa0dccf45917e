// The inner loop of a linear combination.
#pragma once

#include <algorithm>
#include <array>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {

/// The entries from `begin` to `end` of the sum. It reads several terms at once, which the memory serves
/// faster.
inline void write_sum(const Combination& terms, std::ptrdiff_t begin, std::ptrdiff_t end, double* sum) {
  constexpr int most_at_once = 5;
  if (terms.empty()) std::fill_n(sum, end - begin, 0);
  for (std::ptrdiff_t first = 0; first < std::ssize(terms); first += most_at_once) {
    // Plain loops, since Eigen's would fuse the products of their first entries by the address.
    const auto add = [&]<std::size_t... k>(std::index_sequence<k...>) {
      const std::array factors{terms[first + k].first...};
      const std::array values{(terms[first + k].second->data() + begin)...};
      const std::ptrdiff_t count = end - begin;
      double* const result = sum;
      if (first == 0) {
        for (std::ptrdiff_t i = 0; i < count; ++i) result[i] = (... + (factors[k] * values[k][i]));
      } else {
        for (std::ptrdiff_t i = 0; i < count; ++i) result[i] += (... + (factors[k] * values[k][i]));
      }
    };
    with_constant<most_at_once>(
        static_cast<int>(std::min<std::ptrdiff_t>(most_at_once, std::ssize(terms) - first)),
        [&](auto count) { add(std::make_index_sequence<count()>()); });
  }
}

}  // namespace nsverify::detail
