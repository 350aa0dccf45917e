#include "fem/basics/ranks.hpp"
#include "harness/model/serialise.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

struct Resumed {
  const char* scheme;
  const char* element;
  const char* solver;
  int cells;
  int steps;  // a few past the first checkpoint
  const char* problem = "helical-wave";
};

class Checkpoint : public ::testing::TestWithParam<Resumed> {};

TEST_P(Checkpoint, LeadsToTheSameBitsAsAnUnbrokenRun) {
  const auto& [scheme, element, solver, cells, steps, problem] = GetParam();
  const RunSettings settings{
      {scheme, "", problem, element, solver, 0.1}, cells, steps, 0.5, {0.25, 0.48, 0.5}};
  const Scratch parts;
  std::string last;
  RunResult whole = FlowEngine().run(settings, {.wants_checkpoint = [] { return true; },
                                                .keep_checkpoint = [&](const auto& bytes) { last = bytes; },
                                                .parts_folder = parts.path()});
  ASSERT_EQ(whole.breakdown, "");
  int steps_taken = 0;
  RunResult resumed = FlowEngine().run(
      settings,
      {.advanced = [&](double, int) { ++steps_taken; }, .checkpoint = last, .parts_folder = parts.path()});
  EXPECT_LT(steps_taken, whole.series.at("energy").steps.back() / 2);
  for (RunResult* result : {&whole, &resumed}) {
    result->series.erase("solver_seconds");
    result->values.erase("solver_seconds");
  }
  EXPECT_TRUE(!is_first_rank() || result_to_bytes(resumed) == result_to_bytes(whole));
}

INSTANTIATE_TEST_SUITE_P(Of, Checkpoint,
                         ::testing::Values(Resumed{"sav-ddc", "P2P1", "auto", 3, 950},
                                           Resumed{"cnle:extrapolation=quadratic", "P2P1",
                                                   "gmres:preconditioner=frozen", 3, 950}),
                         [](const auto& run) { return std::to_string(run.index); });

INSTANTIATE_TEST_SUITE_P(
    Field, Checkpoint, ::testing::ValuesIn([] {
      std::vector<Resumed> runs;
      for (const auto* scheme :
           {"bdf:order=3", "be-filter", "sdirk2", "artificial-compression", "chorin", "pressure-correction",
            "scalar-auxiliary", "dln", "dln:tolerance=2e-9", "cnle:grad-div=1,convection=emac"})
        runs.push_back({scheme, "Q2Q1", "auto", 4, 640, "helical-wave:boundary=periodic"});
      return runs;
    }()),
    [](const auto& run) { return std::to_string(run.index); });

INSTANTIATE_TEST_SUITE_P(
    Coupled, Checkpoint,
    ::testing::Values(Resumed{"boussinesq-bdf2", "P2P1", "auto", 3, 950, "helical-wave:equations=boussinesq"},
                      Resumed{"mhd-bdf2", "P2P1", "auto", 3, 950, "helical-wave:equations=mhd"},
                      Resumed{"ensemble-bdf2", "Q2Q1", "auto", 24, 1900, "many-waves"},
                      Resumed{"radau", "P2P1", "auto", 3, 950},
                      Resumed{"cip-imex", "P1P1", "gmres:preconditioner=ilu", 6, 760}),
    [](const auto& run) { return std::to_string(run.index); });

// tests/cli/mpi_test.cpp also runs these on several ranks.
INSTANTIATE_TEST_SUITE_P(
    Parted, Checkpoint,
    ::testing::Values(Resumed{"cnle", "P2P1", "auto", 8, 84, "helical-wave:boundary=periodic"},
                      Resumed{"cnle", "Q2Q1", "auto", 8, 84, "helical-wave:boundary=periodic"}),
    [](const auto& run) { return run.param.element; });

}  // namespace
}  // namespace nsverify::test
