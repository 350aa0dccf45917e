// A rank's share of a space's nodes, and what takes all ranks.
#pragma once

#include <vector>

#include "fem/mesh/mesh.hpp"

namespace nsverify::detail {

/// Local numbers run over the owned nodes first, and then over the ghosts.
class Layout {
 public:
  Layout(const Mesh& mesh, ScalarElement element);

  MPI_Comm ranks() const { return ranks_; }
  const Nodes& nodes() const { return nodes_; }
  int owned() const { return nodes_.owned; }
  int local() const { return static_cast<int>(nodes_.points.size()); }
  int total() const { return nodes_.total; }
  const CellNodes& cells() const { return nodes_.cells; }

  /// Turns a place among all ranks' owned nodes into a local number, or -1 if another rank owns that node.
  int owned_node(int place) const {
    const int node = place - nodes_.first;
    return node >= 0 && node < owned() ? node : -1;
  }

  /// The row of each local node in a matrix where this rank's rows start at `first`, `stride` to a node.
  std::vector<int> matrix_rows(int first, int stride) const;

  /// Fetches the ghosts' values from their owners.
  void update_ghosts(double* values, int components) const { nodes_.ghosts->update(values, components); }

  /// Adds the ghosts' values to their owners'.
  void add_to_owners(double* values, int components) const {
    nodes_.ghosts->add_to_owners(values, components);
  }

  /// All values on every rank, in the order in which the cells first meet their nodes, whatever the ranks;
  /// and back. All ranks must call them.
  Numbers gather(const Numbers& values, int components) const;
  Numbers scatter(const Numbers& all, int components) const;

  /// The dot product of the owned values, summed over the ranks.
  double dot(const Numbers& a, const Numbers& b, int components) const;

 private:
  const std::vector<int>& gathered_places() const;

  const Mesh& mesh_;
  MPI_Comm ranks_ = world();
  Nodes nodes_;
  mutable std::optional<std::vector<int>> gathered_places_;  // found on first use
};

}  // namespace nsverify::detail
