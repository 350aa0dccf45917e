#include "fem/basics/ranks.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "fem/basics/communication.hpp"
#include "harness/support/launcher.hpp"

namespace nsverify {

using detail::world;

bool launched_by_mpi() {
  return find_launch().has_value();
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string all = text.data();
  return all.substr(0, all.find_first_of(",\n"));
}

void start_ranks() {
  detail::start_mpi();
}

int rank_count() {
  return detail::size_of(world());
}

int this_rank() {
  return detail::rank_of(world());
}

bool is_first_rank() {
  return this_rank() == 0;
}

int ranks_on_this_machine() {
  if (rank_count() == 1) return 1;
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(world(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int count = detail::size_of(machine);
  MPI_Comm_free(&machine);
  return count;
}

std::string from_first_rank(std::string bytes) {
  if (rank_count() == 1) return bytes;
  constexpr std::size_t most_at_once = std::size_t{1} << 30;  // MPI counts in 32 bits
  std::uint64_t size = bytes.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, 0, world());
  bytes.resize(size);
  for (std::size_t at = 0; at < size; at += most_at_once) {
    MPI_Bcast(&bytes[at], static_cast<int>(std::min(most_at_once, size - at)), MPI_BYTE, 0, world());
  }
  return bytes;
}

bool from_first_rank(bool flag) {
  if (rank_count() > 1) MPI_Bcast(&flag, 1, MPI_CXX_BOOL, 0, world());
  return flag;
}

bool on_all_ranks(bool flag) {
  return detail::max_over(world(), flag ? 0 : 1) == 0;
}

void abort_all_ranks() {
  detail::start_mpi();
  MPI_Abort(world(), 1);
  std::abort();
}

}  // namespace nsverify
