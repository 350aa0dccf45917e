// A fork leaves threads behind, and a worker would wait for them for ever.
#include <filesystem>

#include "harness/support/isolation.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

TEST(Libraries, ThatAreLoadedBeforeTheForkStartNoThread) {
  const auto threads = call_in_own_process(60, [] {
    FlowEngine().load_libraries({.setup = {.element = "P2P1", .solver = "direct"}});
    return std::to_string(std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}));
  });
  EXPECT_EQ(threads, "1");
}

}  // namespace
}  // namespace nsverify::test
