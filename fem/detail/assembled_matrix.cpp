#include "fem/detail/assembled_matrix.hpp"

namespace nsverify::detail {

AssembledMatrix::AssembledMatrix(MPI_Comm ranks, int owned_rows) : ranks_(ranks), owned_rows_(owned_rows) {
  MPI_Scan(&owned_rows, &first_row_, 1, MPI_INT, MPI_SUM, ranks);
  first_row_ -= owned_rows;
}

Mat AssembledMatrix::fill(const std::function<void(Entries&)>& list_entries) {
  Entries entries{.with_places = matrix_ == nullptr};
  entries.values.reserve(entry_count_);
  list_entries(entries);
  if (entries.with_places) {
    entry_count_ = entries.values.size();
    check(MatCreate(ranks_, matrix_.receive()));
    check(MatSetSizes(matrix_, owned_rows_, owned_rows_, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix_, MATAIJ));
    check(MatSetPreallocationCOO(matrix_, std::ssize(entries.rows), entries.rows.data(),
                                 entries.columns.data()));
  }
  check(MatSetValuesCOO(matrix_, entries.values.data(), INSERT_VALUES));
  return matrix_;
}

}  // namespace nsverify::detail
