#include "fem/detail/petsc.hpp"

#include <malloc.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "fem/ranks.hpp"

namespace nsverify::detail {
namespace {

void stop() {
  PetscFinalize();
  MPI_Finalize();
}

MPI_Comm start() {
  // Outside mpirun, Open MPI would spend 0.35 s on a daemon and on looking for networks.
  if (!launched_by_mpi()) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // Isolated processes all pick one name for this folder, and remove it under each other.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  MPI_Init(nullptr, nullptr);
  // Each step makes and drops the same large arrays. Handing them back would cost a page fault for each 4 kB.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  // No .petscrc file may change the results, and a crash is the harness's to report.
  check(PetscOptionsSetValue(nullptr, "-skip_petscrc", nullptr));
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  check(PetscInitializeNoArguments());
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  std::atexit(stop);
  std::at_quick_exit(stop);
  return PETSC_COMM_WORLD;
}

}  // namespace

MPI_Comm world() {
  static MPI_Comm ranks = start();
  return ranks;
}

int rank_of(MPI_Comm ranks) {
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  return rank;
}

int size_of(MPI_Comm ranks) {
  int size = 0;
  MPI_Comm_size(ranks, &size);
  return size;
}

void sum_over(MPI_Comm ranks, std::span<double> numbers) {
  MPI_Allreduce(MPI_IN_PLACE, numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, MPI_SUM, ranks);
}

double sum_over(MPI_Comm ranks, double number) {
  sum_over(ranks, std::span(&number, 1));
  return number;
}

double max_over(MPI_Comm ranks, double number) {
  MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, MPI_MAX, ranks);
  return number;
}

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  const char* text = nullptr;
  char* detail = nullptr;
  PetscErrorMessage(code, &text, &detail);
  throw std::runtime_error(std::string("PETSc: ") + (text != nullptr ? text : "error") + ": " + detail);
}

OwnedVec view_as_vec(MPI_Comm ranks, std::span<const double> numbers) {
  OwnedVec vector;
  const auto size = static_cast<PetscInt>(numbers.size());
  check(size_of(ranks) == 1
            ? VecCreateSeqWithArray(ranks, 1, size, numbers.data(), vector.receive())
            : VecCreateMPIWithArray(ranks, 1, size, PETSC_DECIDE, numbers.data(), vector.receive()));
  return vector;
}

}  // namespace nsverify::detail
