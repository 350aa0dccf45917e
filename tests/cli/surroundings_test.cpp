// What the environment and MPI's launchers may and may not change.
#include "harness/support/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

TEST(PetscOptions, InAFileOrTheEnvironmentDoNotChangeACount) {
  const auto count = [](const std::string& file, const std::map<std::string, std::string>& environment) {
    const Scratch folder;
    folder.write(".petscrc", file);
    run_program(folder,
                "run --scheme cnle --problem travelling-wave --cells 8 --steps 2 --out o --solver "
                "gmres:preconditioner=block",
                environment);
    return rows_with(parse_csv(content_of(folder / "o/results.csv")), {{"quantity", "iterations"}})
        .at(0)
        .at("value");
  };
  const std::string plain = count("", {});
  EXPECT_EQ(count("-nsverify_pc_type jacobi\n", {}), plain);
  EXPECT_EQ(count("", {{"PETSC_OPTIONS", "-nsverify_pc_type jacobi"}}), plain);
  EXPECT_EQ(count("", {{"PETSC_OPTIONS_YAML", "nsverify_pc_type: jacobi"}}), plain);
}

const std::string short_ladder =
    "run --scheme cnle --problem crossed-waves --cells 4,8,16 --quantities u_l2 --jobs 2";

TEST(Environment, OfABatchJobOrOfThreadsChangesNoDigit) {
  const auto errors = [](const std::map<std::string, std::string>& environment) {
    const Scratch folder;
    const Exit exit = run_program(folder, short_ladder + " --solver direct --out o", environment);
    EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
    return rows_with(parse_csv(content_of(folder / "o/results.csv")), {{"quantity", "u_l2"}});
  };
  const auto plain = errors({});
  ASSERT_EQ(plain.size(), 3);
  EXPECT_EQ(errors({{"SLURM_JOBID", "1"}, {"SLURM_NODELIST", "localhost"}, {"SLURM_STEP_ID", "0"}}), plain);
  EXPECT_EQ(errors({{"PMI_RANK", "0"}, {"PMI_SIZE", "1"}}), plain);
  EXPECT_EQ(errors({{"DEAL_II_NUM_THREADS", ""}, {"OPENBLAS_NUM_THREADS", "2"}}), plain);
}

TEST(Environment, WithALimitOnFileSizesStillGivesTheTables) {
  const Exit exit =
      run_in_shell(Scratch(), "(ulimit -f 8; nsverify " + short_ladder + "; echo status $?) 2>&1 | cat");
  EXPECT_THAT(exit.out, AllOf(HasSubstr("h=1/16"), HasSubstr("File too large"), HasSubstr("status 1")));
}

TEST(LauncherOfAnotherMpi, IsRefusedBeforeAnythingIsWritten) {
  for (const auto* rank : {"0", "1"}) {
    const Scratch folder;
    const Scratch session;
    const Exit exit = run_program(folder, "run --scheme cnle --problem travelling-wave --out o",
                                  {{"PMI_RANK", rank}, {"PMI_SIZE", "2"}, {"TMPDIR", session.path()}});
    EXPECT_EQ(exit.status, 2);
    EXPECT_THAT(exit.err, HasSubstr("the MPI that nsverify was built with"));
    EXPECT_FALSE(std::filesystem::exists(folder / "o"));
  }
}

TEST(Ranks, RunAnyNumberOfCommandsThatComputeNoFlowAndEachOnce) {
  const Scratch folder;
  folder.write("errors.txt", "h error\n0.4 0.16\n0.2 0.04\n0.1 0.01\n");
  const Exit exit = run_in_shell_on_ranks(
      2, folder,
      R"(nsverify --version && nsverify list schemes && nsverify run --help && nsverify rates errors.txt --expect 2)");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.out, HasSubstr("pass"));
  EXPECT_EQ(exit.out.find("(commit"), exit.out.rfind("(commit"));
}

TEST(Ranks, RunAnotherProgramOnceAndOutsideTheirJob) {
  const Scratch folder;
  folder.write("solver",
               "echo \"$1$PMIX_RANK$OMPI_COMM_WORLD_SIZE\" >>calls\necho \"error = 1e-$((${#1} * 2))\"\n");
  const Exit exit = run_in_shell_on_ranks(
      2, folder,
      R"(nsverify external 'sh solver {cells}' --cells 1,10,100 --expect 2 --jobs 1 --timeout 60)");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(split_list(trim(content_of(folder / "calls")), "\n"),
              ::testing::UnorderedElementsAre("1", "10", "100"));
}

TEST(Ranks, OfOneComputeSeveralFlowsInARow) {
  const Exit exit = run_in_shell_on_ranks(
      1, Scratch(),
      R"(for n in 2 3; do nsverify run --scheme cnle --problem cavity --solver direct --cells $n --steps 1 || exit; done)");
  EXPECT_EQ(exit.status, 0) << exit.err;
}

}  // namespace
}  // namespace nsverify::test
