// The processes that share each run under MPI. Otherwise there is one.
#pragma once

#include <string>

namespace nsverify {

/// Whether mpirun or srun started this process. Unlike the others, it does not start MPI.
bool launched_by_mpi();

/// Its name and version. This does not start MPI either.
std::string mpi_library();

/// Starts MPI, unless it is running. Computing a flow does so too.
void start_ranks();

int rank_count();
int this_rank();
bool is_first_rank();

/// How many ranks share this one's memory. All must call it.
int ranks_on_this_machine();

/// Gives every rank the first one's value. All must call it.
std::string from_first_rank(std::string bytes);
bool from_first_rank(bool flag);

/// All must call it.
bool on_all_ranks(bool flag);

/// For a failure of one rank, which the others would wait for.
[[noreturn]] void abort_all_ranks();

}  // namespace nsverify
