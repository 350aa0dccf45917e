#include "fem/solvers/petsc/objects.hpp"

#include <string>

#include "harness/support/errors.hpp"

namespace nsverify::detail {
namespace {

// Whether the detail is const depends on PETSc's version.
template <class Number, class Detail>
std::string message_of(PetscErrorCode code, PetscErrorCode (*look_up)(Number, const char**, Detail*)) {
  const char* text = nullptr;
  Detail detail = nullptr;
  look_up(code, &text, &detail);
  return std::string("PETSc: ") + (text != nullptr ? text : "error") + ": " + detail;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  throw Breakdown("stopped", message_of(code, PetscErrorMessage));
}

OwnedVec view_as_vec(MPI_Comm ranks, std::span<const double> numbers) {
  OwnedVec vector;
  const auto size = static_cast<PetscInt>(numbers.size());
  check(is_one_rank(ranks)
            ? VecCreateSeqWithArray(ranks, 1, size, numbers.data(), vector.receive())
            : VecCreateMPIWithArray(ranks, 1, size, PETSC_DECIDE, numbers.data(), vector.receive()));
  return vector;
}

bool is_one_rank(MPI_Comm ranks) {
  int size = 0;
  MPI_Comm_size(ranks, &size);
  return size == 1;
}

}  // namespace nsverify::detail
