// Lets threads add to the same vector or matrix.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace nsverify::detail {

/// Cuts a list of items, such as blocks of cells, into stretches. Those of one colour share no node.
class Colouring {
 public:
  Colouring(int items, int least_in_a_stretch, int nodes,
            const std::function<std::span<const int>(int item)>& nodes_of);

  /// Visits the items of several stretches at once. Each node meets its items in an order that is fixed.
  void for_each(const std::function<void(int item)>& visit) const;

  /// This variant visits whole stretches at a time.
  void for_stretches(const std::function<void(int begin, int end)>& visit) const;

 private:
  int items_;
  int length_;
  std::vector<std::vector<int>> starts_;  // of the stretches, by colour
};

}  // namespace nsverify::detail
