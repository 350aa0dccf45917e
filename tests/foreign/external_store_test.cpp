#include "harness/support/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

// The programs run in work/, and lie in lib/. Their order is 2, and then 1.
class StoredRuns : public ::testing::Test {
 protected:
  StoredRuns() {
    create_directory(folder_ / "work");
    create_directory(folder_ / "lib");
  }

  void write(const std::string& name, const std::string& text) const {
    permissions(std::filesystem::path(folder_.write(name, text)), std::filesystem::perms::owner_all);
  }

  static std::string shell_solver(const std::string& order) {
    return "#!/bin/sh\necho $1 >>calls\nawk \"BEGIN { print \\\"error =\\\", $1^-" + order + " }\"\n";
  }

  Exit shell(const std::string& line) const { return run_in_shell(folder_, "cd work; " + line); }

  Exit run(const std::string& command, const std::string& options = "",
           const std::string& variables = "") const {
    return shell(fmt::format(
        R"(export PATH="$PWD/../lib:$PATH" {}; nsverify external "{}" --cells 4,8,16 --expect 2 {})",
        variables, command, options));
  }

  std::size_t calls() const { return split_list(trim(content_of(folder_ / "work/calls")), "\n").size(); }

 private:
  const Scratch folder_;
};

TEST_F(StoredRuns, AreNotReusedAfterAChangeBehindAShellOrALauncher) {
  write("work/outer.sh", "solver $1\n");
  for (const char* command :
       {"sh -c 'sh ../lib/solver {cells}'", "env solver {cells}", "nice solver {cells}",
        "sh outer.sh {cells}", "solver {cells}", "sh -c 'cd ../lib; ./sol?er {cells}'"}) {
    write("lib/solver", shell_solver("2"));
    EXPECT_EQ(run(command).status, 0) << command;
    write("lib/solver", shell_solver("1"));
    EXPECT_EQ(run(command).status, 1) << command;
  }
}

TEST_F(StoredRuns, FollowTheFilesThatTheCommandNames) {
  write("work/input", "");
  for (const char* command : {"sh ../lib/solver {cells}", "env solver {cells}"}) {
    write("lib/solver", shell_solver("2"));
    EXPECT_EQ(run(command, "--depends input").status, 0) << command;
    write("lib/solver", shell_solver("1"));
    EXPECT_EQ(run(command, "--depends input").status, 1) << command;
  }
}

TEST_F(StoredRuns, FollowSharedLibraries) {
  write("lib/main.cpp",
        "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\nint order();\n"
        R"(int main(int, char** v) { printf("error = %g\n", pow(atoi(v[1]), -order())); })");
  const auto build_library = [&](int order) {
    write("lib/order.cpp", fmt::format("int order() {{ return {}; }}", order));
    return shell("c++ -shared -fPIC ../lib/order.cpp -o ../lib/liborder.so").status;
  };
  ASSERT_EQ(build_library(2), 0);
  ASSERT_EQ(shell("cd ../lib; c++ main.cpp -o solver -L. -lorder -Wl,-rpath,$PWD").status, 0);
  EXPECT_EQ(run("solver {cells}", "--depends .").status, 0);
  EXPECT_THAT(run("solver {cells}", "--depends .").err, HasSubstr("3 of 3"));
  ASSERT_EQ(build_library(1), 0);
  EXPECT_EQ(run("solver {cells}", "--depends .").status, 1);
}

TEST_F(StoredRuns, DependOnTheEnvironment) {
  write("work/terms.py", content_of(source_file("tests/cases/programs/terms.py")));
  for (const char* options : {"", "--depends terms.py"}) {
    EXPECT_EQ(run("python3 terms.py {cells}", options, "TERMS=2").status, 0);
    EXPECT_EQ(run("python3 terms.py {cells}", options, "TERMS=1").status, 1);
  }
}

TEST_F(StoredRuns, DependOnAFileThatTheProgramWroteOnceSomeoneEditsIt) {
  write("lib/solver", shell_solver("$(test -f order.in || echo 2 >order.in; cat order.in)"));
  EXPECT_EQ(run("solver {cells}", "--jobs 1 --depends .").status, 0);
  EXPECT_EQ(run("solver {cells}", "--depends .").status, 0);
  EXPECT_EQ(calls(), 3);
  write("work/order.in", "1");
  EXPECT_EQ(run("solver {cells}", "--depends .").status, 1);
}

TEST_F(StoredRuns, AreReusedOnlyOnTheUsersWord) {
  const std::string command = "solver {cells}";
  write("lib/solver", shell_solver("$(cat ../lib/*.in)"));
  write("lib/order.in", "2");
  run(command);
  EXPECT_THAT(run(command).err, HasSubstr("--depends"));
  EXPECT_EQ(calls(), 6);
  run(command, "--depends ../lib");
  EXPECT_EQ(run(command, "--depends ../lib").status, 0);
  EXPECT_EQ(calls(), 9);
  write("lib/order.in", "1");
  EXPECT_EQ(run(command, "--depends ../lib").status, 1);
  EXPECT_THAT(run(command, "--depends missing").err, HasSubstr("--depends: 'missing' does not exist"));
}

}  // namespace
}  // namespace nsverify::test
