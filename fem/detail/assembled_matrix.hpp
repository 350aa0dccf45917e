#pragma once

#include <functional>

#include "fem/detail/pattern.hpp"
#include "fem/detail/petsc.hpp"

namespace nsverify::detail {

/// A square PETSc matrix whose values are refreshed while its pattern stays.
class AssembledMatrix {
 public:
  /// Collects the entries, which must come in the same order every time. Equal places add up.
  struct Entries {
    bool with_places;
    std::vector<PetscInt> rows{};
    std::vector<PetscInt> columns{};
    Numbers values{};

    void add(int row, int column, double value) {
      values.push_back(value);
      if (!with_places) return;
      rows.push_back(row);
      columns.push_back(column);
    }
  };

  AssembledMatrix(MPI_Comm ranks, int owned_rows);

  /// The global number of this rank's first row.
  int first_row() const { return first_row_; }

  Mat fill(const std::function<void(Entries&)>& list_entries);

 private:
  MPI_Comm ranks_;
  int owned_rows_;
  int first_row_ = 0;
  std::size_t entry_count_ = 0;
  OwnedMat matrix_;
};

}  // namespace nsverify::detail
