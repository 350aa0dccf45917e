// A space cell by cell, for fem/deal_ii.hpp.
#pragma once

#include <any>
#include <functional>
#include <span>

#include "fem/space.hpp"

namespace nsverify {

/// This rank's cells: its own, and then the ghosts. A node's values are at `node * components`.
class CellAccess {
 public:
  explicit CellAccess(const Space& space) : space_(space) {}

  int cell_count() const;
  int owned_cells() const;

  /// The nodes come in the order of the element's shape functions.
  std::span<const int> velocity_nodes(int cell) const;
  std::span<const int> pressure_nodes(int cell) const;

  /// From each cell's matrix, row by row: with a row for each node, or for each component of each node. The
  /// caller sets the operator's weights.
  Operator assemble(const std::function<Numbers(int cell)>& matrix_of) const;

  /// `values_of` gives a cell's share of the load, for each component of each node.
  Load assemble_load(const std::function<Numbers(int cell)>& values_of) const;

 protected:
  enum class Object { cell, mapping, velocity_element, pressure_element };
  std::any deal_ii(Object object, int cell = 0) const;

 private:
  const Space& space_;
};

}  // namespace nsverify
