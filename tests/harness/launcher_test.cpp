// What a launcher's variables say of the job.
#include "harness/support/launcher.hpp"

#include <cstdlib>

#include "harness/support/isolation.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

// A process that is launched alone forgets the launcher, and can then fork its workers.
TEST(Launcher, OfOneProcessIsKnownByAnyOfItsVariables) {
  for (const char* size : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    for (const std::string ranks : {"1", "2"}) {
      const auto answer = call_in_own_process(60, [&] {
        setenv("PMI_RANK", "0", 1);
        setenv(size, ranks.c_str(), 1);
        return std::string(launched_alone() ? "alone" : "with others");
      });
      EXPECT_EQ(answer, ranks == "1" ? "alone" : "with others") << size;
    }
  }
}

}  // namespace
}  // namespace nsverify::test
