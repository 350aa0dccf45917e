// The counted solvers near a breakdown.
#include "fem/solvers/stall.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

TEST(Stall, IsAResidualThatKeepsComingBack) {
  const auto stalls = [](const std::vector<double>& residuals) { return detail::has_stalled(residuals, 6); };
  EXPECT_TRUE(stalls({9, 1, 1, 1, 1, 1, 1, 1}));
  EXPECT_TRUE(stalls({9, 1, 40, 1.001, 0.999, 3, 1, 1}));
  EXPECT_FALSE(stalls({9, 1, 1, 1, 1, 1, 1, 40})) << "a spike is no place to start from";
  EXPECT_FALSE(stalls({1, 1, 1, 1, 1, 1})) << "too short";
  EXPECT_FALSE(stalls({1, 0.98, 0.96, 0.94, 0.92, 0.90, 0.88, 0.86}));
}

TEST(Spike, IsAJumpByHalfTheDigitsThatHasJustEnded) {
  const auto spiked = [](const std::vector<double>& residuals) { return detail::has_spiked(residuals); };
  EXPECT_TRUE(spiked({1, 1e-5, 1e5, 1e-4}));
  EXPECT_FALSE(spiked({1, 1e-5, 1e5})) << "a spike is no place to start from";
  EXPECT_FALSE(spiked({1, 1e-5, 1e-1, 1e-4}));
}

// Its product with the shadow residual falls to round-off long before the residual is small. On an indefinite
// matrix no theorem makes it converge, and with a few roundings in a hundred it diverges all the same.
TEST(BiCgStab, RestartsPastItsBreakdownsWithMostRoundingsAndOtherwiseSaysSo) {
  constexpr int roundings = 16;
  int converged = 0;
  for (int nudge = 0; nudge < roundings; ++nudge) {
    const auto solve = [&](const std::string& solver) {
      return FlowEngine().run({{"cnle", "", "travelling-wave", "P2P1", solver, 1 + nudge * 1e-13}, 4, 4, 0.5},
                              {});
    };
    const RunResult result = solve("bicgstab:preconditioner=jacobi");
    if (!result.finished()) {
      EXPECT_THAT(result.breakdown, HasSubstr("did not converge")) << nudge;
      continue;
    }
    ++converged;
    EXPECT_GT(result.values.at("restarts"), 0);
    EXPECT_NEAR(result.values.at("p_l2") / solve("direct").values.at("p_l2"), 1, 1e-3);
    for (int step = 0; step < 4; ++step) {
      const auto& residuals = result.residuals.at(step).residuals;
      EXPECT_EQ(residuals.size(), result.series.at("iterations").values[step] + 1);
      EXPECT_LE(residuals.back(), 1e-8);
    }
  }
  EXPECT_GT(converged, roundings / 2);
}

TEST(Restarts, AreNoneUnderExactFactors) {
  for (const auto* solver : {"cgs:preconditioner=frozen", "gmres:preconditioner=frozen"}) {
    const Case constant_matrix{"cn-ab2", "", "travelling-wave", "P2P1", solver, 0.1};
    EXPECT_EQ(FlowEngine().run({constant_matrix, 4, 2, 0.1}, {}).values.at("restarts"), 0);
  }
}

}  // namespace
}  // namespace nsverify::test
