#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

struct Mistake {
  std::string name;
  std::string arguments;
  std::vector<std::string> message;
};

class BadInput : public ::testing::TestWithParam<Mistake> {};

TEST_P(BadInput, ExitsTwoBeforeAnythingIsWritten) {
  const Scratch folder;
  folder.write("file", "");
  folder.write("study.toml", "scheme = 'cnle'\nviscocity = 1");
  const Exit exit = run_program(folder, GetParam().arguments);
  EXPECT_EQ(exit.status, 2);
  EXPECT_EQ(exit.out, "");
  for (const auto& part : GetParam().message) EXPECT_THAT(exit.err, HasSubstr(part));
  EXPECT_FALSE(std::filesystem::exists(folder / "results"));
}

const std::string wave = "run --problem travelling-wave --scheme ";

INSTANTIATE_TEST_SUITE_P(
    Program, BadInput,
    ::testing::ValuesIn(std::vector<Mistake>{
        {"Command", "rnu", {"Did you mean 'run'"}},
        {"Option", wave + "cnle --cell 8", {"Did you mean '--cells'"}},
        {"MissingValue", wave + "cnle --cells", {"--cells", "missing"}},
        {"RepeatedOption", wave + "cnle --cells 4 --cells 8", {"--cells is given twice"}},
        {"NoScheme", "run --problem travelling-wave", {"--scheme"}},
        {"Scheme", wave + "cnel", {"--scheme", "Did you mean 'cnle'"}},
        {"Parameter", wave + "cnle-stab:alfa=1", {"--scheme", "Did you mean 'alpha'"}},
        {"ParameterValue", wave + "cnle-stab:alpha=-1", {"alpha", "negative"}},
        {"Weights", wave + "cnle:extrapolation=1;1", {"extrapolation", "add up to 2"}},
        {"Problem",
         "run --scheme cnle --problem traveling-wave",
         {"--problem", "Did you mean 'travelling-wave'"}},
        {"ProblemParameter",
         "run --scheme cnle --problem taylor-green:boundry=periodic",
         {"Did you mean 'boundary'"}},
        {"NotPeriodic", "run --scheme cnle --problem kovasznay:boundary=periodic", {"not periodic in x"}},
        {"Solver", wave + "cnle --solver drect", {"--solver", "Did you mean 'direct'"}},
        {"Element", wave + "cnle --element P1P0", {"--element", "cnle cannot use", "P2P1"}},
        {"OddMacroelements", wave + "macro-cnle --cells 8,15", {"--cells", "odd"}},
        {"MacroelementsInSpace",
         "run --scheme macro-cnle --problem helical-wave",
         {"defined in 2 dimensions"}},
        {"Preconditioner",
         wave + "cnle --solver gmres:preconditioner=blok",
         {"--solver", "Did you mean 'block'"}},
        {"BlockOnConstants",
         wave + "macro-cnle --solver gmres:preconditioner=block",
         {"continuous pressure"}},
        {"Tolerance", wave + "cnle --solver cgs:tolerance=0", {"tolerance", "positive"}},
        {"Sweep", wave + "cnle-stab --sweep alfa=1,2", {"--sweep", "Did you mean 'alpha'"}},
        {"SpectrumWithWalls", wave + "cnle --quantities spectrum", {"periodic in all directions"}},
        {"Study", "paper aggul-table-9", {"Did you mean 'aggul-table-"}},
        {"Size", "paper --size huge", {"--size", "quick, full"}},
        {"StudyKey", "run study.toml", {"study.toml:2:", "Did you mean 'viscosity'"}},
        {"Formula", wave + "cnle --dt h/*2", {"--dt", "column 3"}},
        {"ZeroCells", wave + "cnle --cells 0,8", {"--cells", "positive"}},
        {"OneCell", wave + "cnle --cells 1,2,4", {"--cells", "one cell wide"}},
        {"FractionalCells", wave + "cnle --cells 2.5", {"--cells", "whole number"}},
        {"NegativeStep", wave + "cnle --dt -0.1", {"--dt", "positive"}},
        {"NegativeViscosity", wave + "cnle --viscosity=-1", {"--viscosity", "negative"}},
        {"NotANumber", wave + "cnle --end-time nan", {"--end-time", "finite"}},
        {"ZeroJobs", wave + "cnle --jobs 0", {"--jobs", "positive"}},
        {"Expect", wave + "cnle --expect u_l2h2=2", {"--expect", "Did you mean 'u_l2"}},
        {"MissingProblemFile", "run --scheme cnle --problem none.toml", {"none.toml", "No such file"}},
        {"MissingResults", "report nowhere", {"nowhere/run.json"}},
        {"OutputFolder", wave + "cnle --out file/below", {"--out", "cannot write"}},
        {"TooManyCells", wave + "cnle --cells 100000", {"--cells", "limit"}},
        {"TooManySteps", wave + "cnle --dt 1e-12", {"--dt", "limit"}},
        {"TooMuchMemory",
         "run --scheme cnle --problem helical-wave --cells 70 --solver direct",
         {"--cells", "GB of memory"}}}),
    [](const auto& mistake) { return mistake.param.name; });

}  // namespace
}  // namespace nsverify::test
