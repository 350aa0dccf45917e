#include "fem/basics/communication.hpp"

#include <cstdlib>

#include "fem/basics/ranks.hpp"
#include "harness/support/launcher.hpp"

namespace nsverify::detail {

void start_mpi() {
  int running = 0;
  MPI_Initialized(&running);
  if (running != 0) return;
  if (!launched_by_mpi()) {
    forget_batch_job();
    // Outside mpirun, Open MPI would spend 0.35 s on a daemon and on looking for networks and devices.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("HWLOC_COMPONENTS", "no_os,stop", 0);
    // Isolated processes all pick one name for this folder, and remove it under each other.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  MPI_Init(nullptr, nullptr);
  const auto stop = [] { MPI_Finalize(); };
  std::atexit(stop);
  std::at_quick_exit(stop);
}

MPI_Comm world() {
  static MPI_Comm ranks = [] {
    if (!launched_by_mpi()) return MPI_COMM_SELF;
    start_mpi();
    return MPI_COMM_WORLD;
  }();
  return ranks;
}

int rank_of(MPI_Comm ranks) {
  int rank = 0;
  if (ranks != MPI_COMM_SELF) MPI_Comm_rank(ranks, &rank);
  return rank;
}

int size_of(MPI_Comm ranks) {
  int size = 1;
  if (ranks != MPI_COMM_SELF) MPI_Comm_size(ranks, &size);
  return size;
}

void sum_over(MPI_Comm ranks, std::span<double> numbers) {
  if (size_of(ranks) > 1)
    MPI_Allreduce(MPI_IN_PLACE, numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, MPI_SUM, ranks);
}

double sum_over(MPI_Comm ranks, double number) {
  sum_over(ranks, std::span(&number, 1));
  return number;
}

double max_over(MPI_Comm ranks, double number) {
  if (size_of(ranks) > 1) MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, MPI_MAX, ranks);
  return number;
}

int first_row(MPI_Comm ranks, int owned_rows) {
  int end = owned_rows;
  if (size_of(ranks) > 1) MPI_Scan(&owned_rows, &end, 1, MPI_INT, MPI_SUM, ranks);
  return end - owned_rows;
}

}  // namespace nsverify::detail
