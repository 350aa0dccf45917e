// Shares the loops of one run among cores. How a loop is cut depends on its size alone, so the number of
// threads changes no bit of a result.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

namespace nsverify::detail {

/// Sets the threads of the whole process, deal.II's tasks included. There is one until this is called.
void use_threads(int count);
int thread_count();

/// Calls `work(0)` to `work(count - 1)`, in any order and some at once. They must not communicate.
void for_each_part(int count, const std::function<void(int)>& work);

/// Lengths that are worth a task: of a vector's entries, and of a matrix's rows.
constexpr std::ptrdiff_t entries_of_a_task = 16384;
constexpr std::ptrdiff_t rows_of_a_task = 1024;

inline int range_count(std::ptrdiff_t size, std::ptrdiff_t length) {
  return static_cast<int>((size + length - 1) / length);
}

/// Calls `work(begin, end)` for ranges of that length, which cover the numbers below `size`.
template <class Work>
void for_ranges(std::ptrdiff_t size, std::ptrdiff_t length, const Work& work) {
  if (size <= length) return work(0, size);
  for_each_part(range_count(size, length),
                [&](int part) { work(part * length, std::min(size, (part + 1) * length)); });
}

/// Here each range gives a value, and the values are combined in the order of the ranges.
template <class Work, class Combine = std::plus<>>
auto reduce_ranges(std::ptrdiff_t size, std::ptrdiff_t length, const Work& work, Combine combine = {}) {
  if (size <= length) return work(0, size);
  std::vector<decltype(work(0, 0))> values(range_count(size, length));
  for_ranges(size, length,
             [&](std::ptrdiff_t begin, std::ptrdiff_t end) { values[begin / length] = work(begin, end); });
  return std::accumulate(values.begin() + 1, values.end(), values.front(), combine);
}

}  // namespace nsverify::detail
