#include <future>

#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

namespace fs = std::filesystem;

class StoreOfTheProgram : public ::testing::Test {
 protected:
  StoreOfTheProgram() { folder.write("box.toml", box); }

  Exit run(const std::string& more) const {
    return run_program(folder, "run --scheme cnle --problem box.toml --out out " + more);
  }
  std::string series() const { return content_of(folder / "out/series.csv"); }

  const Scratch folder;
  const std::string box = content_of(source_file("examples/stirred-box.toml"));
};

TEST_F(StoreOfTheProgram, SavesTheRunsThatAStudyRepeatsAndSaysSo) {
  run("--cells 4,8");
  EXPECT_THAT(run("--cells 4,8,16").err, HasSubstr("Reusing 2 of 3 runs"));
  EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr("2 runs came from the store"));
  const std::string extended = series();
  EXPECT_THAT(run("--cells 4,8,16 --fresh").err, Not(HasSubstr("Reusing")));
  EXPECT_TRUE(series() == extended);
}

TEST_F(StoreOfTheProgram, IsNotUsedOnceTheProblemFileOrASettingHasChanged) {
  run("--cells 4");
  for (const auto* change :
       {"--viscosity 0.04", "--dt h/3", "--element Q2Q1", "--solver direct", "--end-time 1"}) {
    EXPECT_THAT(run(std::string("--cells 4 ") + change).err, Not(HasSubstr("Reusing"))) << change;
  }
  folder.write("box.toml", std::string(box).replace(box.find("omega = 2"), 9, "omega = 3"));
  EXPECT_THAT(run("--cells 4").err, Not(HasSubstr("Reusing")));
}

TEST_F(StoreOfTheProgram, HasADamagedEntryComputedAgain) {
  run("--cells 4");
  const std::string first = series();
  for (const auto& entry : fs::recursive_directory_iterator(folder / "out/store")) {
    if (entry.is_regular_file()) fs::resize_file(entry, entry.file_size() / 2);
  }
  const Exit exit = run("--cells 4");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, AllOf(HasSubstr("warning"), HasSubstr("damaged")));
  EXPECT_TRUE(series() == first);
  EXPECT_THAT(run("--cells 4").err, HasSubstr("Reusing 1 of 1"));
}

TEST_F(StoreOfTheProgram, ServesTwoProgramsAtOnce) {
  auto other = std::async(std::launch::async, [&] { return run("--cells 4,6"); });
  for (const Exit& exit : {run("--cells 4,5"), other.get()}) {
    EXPECT_EQ(exit.status, 3) << exit.err;
    // The one warning is of the problem, and none is of the store.
    EXPECT_THAT(exit.err, HasSubstr("warning: The convection of stirred-box is a gradient"));
    EXPECT_EQ(exit.err.find("warning"), exit.err.rfind("warning")) << exit.err;
  }
  const std::string published = series();
  run_program(folder, "report out");
  EXPECT_TRUE(series() == published);
  EXPECT_THAT(run("--cells 4,5,6").err, HasSubstr("Reusing 3 of 3"));
}

}  // namespace
}  // namespace nsverify::test
