// The inner loop of a linear combination.
#pragma once

#include <Eigen/Core>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {

/// The entries from `begin` to `end` of the sum. It reads several terms at once, which the memory serves
/// faster.
inline void write_sum(const Combination& terms, std::ptrdiff_t begin, std::ptrdiff_t end, double* sum) {
  constexpr int most_at_once = 5;
  Eigen::Map<Eigen::ArrayXd> result(sum, end - begin);
  if (terms.empty()) result.setZero();
  for (std::ptrdiff_t first = 0; first < std::ssize(terms); first += most_at_once) {
    const auto term = [&](std::size_t k) {
      const auto& [factor, values] = terms[first + k];
      return factor * Eigen::Map<const Eigen::ArrayXd>(values->data() + begin, end - begin);
    };
    const auto add = [&]<std::size_t... k>(std::index_sequence<k...>) {
      if (first == 0) {
        result = (... + term(k));
      } else {
        result += (... + term(k));
      }
    };
    with_constant<most_at_once>(
        static_cast<int>(std::min<std::ptrdiff_t>(most_at_once, std::ssize(terms) - first)),
        [&](auto count) { add(std::make_index_sequence<count()>()); });
  }
}

}  // namespace nsverify::detail
