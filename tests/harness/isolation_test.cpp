// Calls that run in a process of their own.
#include "harness/support/isolation.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include "harness/support/machine.hpp"

namespace nsverify::test {
namespace {

TEST(OwnProcess, HasTheFreeMemoryWhateverItsParentHasReserved) {
  const auto bytes = static_cast<std::size_t>(2 * available_memory());
  void* const reserved =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (reserved == MAP_FAILED) GTEST_SKIP() << "this machine reserves no more than it has";
  const std::size_t length = 1 << 22;
  const auto answer = call_in_own_process(60, [&] { return std::string(length, 'x'); });
  munmap(reserved, bytes);
  EXPECT_EQ(answer.value_or("").size(), length);
}

}  // namespace
}  // namespace nsverify::test
