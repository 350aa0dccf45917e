#include "fem/basics/colouring.hpp"

#include <bit>
#include <cstdint>

#include "fem/basics/threads.hpp"

namespace nsverify::detail {

constexpr int most_stretches = 32;  // so that a node's colours fit a word

Colouring::Colouring(int items, int least_in_a_stretch, int nodes,
                     const std::function<std::span<const int>(int)>& nodes_of)
    : items_(items), length_(std::max(least_in_a_stretch, range_count(items, most_stretches))) {
  std::vector<std::uint32_t> colours_at(nodes);
  for (int start = 0; start < items; start += length_) {
    const auto for_its_nodes = [&](auto visit) {
      for (int item = start; item < std::min(items, start + length_); ++item)
        std::ranges::for_each(nodes_of(item), visit);
    };
    std::uint32_t taken = 0;
    for_its_nodes([&](int node) { taken |= colours_at[node]; });
    const int colour = std::countr_one(taken);
    for_its_nodes([&](int node) { colours_at[node] |= 1U << colour; });
    if (colour == std::ssize(starts_)) starts_.emplace_back();
    starts_[colour].push_back(start);
  }
}

void Colouring::for_stretches(const std::function<void(int, int)>& visit) const {
  for (const std::vector<int>& starts : starts_) {
    for_each_part(static_cast<int>(starts.size()),
                  [&](int stretch) { visit(starts[stretch], std::min(items_, starts[stretch] + length_)); });
  }
}

void Colouring::for_each(const std::function<void(int)>& visit) const {
  for_stretches([&](int item, int end) {
    for (; item < end; ++item) visit(item);
  });
}

}  // namespace nsverify::detail
