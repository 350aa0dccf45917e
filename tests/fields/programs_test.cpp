#include "tests/fields/measure.hpp"

// `external` on a program that only writes its solution.
namespace nsverify::test {
namespace {

// On a line of cells, T = t sin(x) + h^2 + (dt^ORDER)/2. It writes a file at the start and at the end.
constexpr const char* solver = R"awk(BEGIN {
  getline n < "mesh"
  for (step = 0; step <= {steps}; step += {steps}) {
    file = "step-" step ".vtk"; t = step * {dt}
    printf "# vtk DataFile Version 2.0\nT\nASCII\nDATASET STRUCTURED_POINTS\nFIELD FieldData 1\nTIME 1 1 double\n%.15g\n", t > file
    printf "DIMENSIONS %d 1 1\nORIGIN 0 0 0\nSPACING %.17g 1 1\nCELL_DATA %d\nSCALARS T double\nLOOKUP_TABLE default\n", n + 1, 1 / n, n > file
    for (i = 0; i < n; ++i) printf "%.17g\n", t * sin((i + 0.5) / n) + 1 / n^2 + {dt}^ENVIRON["ORDER"] / 2 > file
  }
  print "drag =", 1 + 1 / n^2
})awk";

Measured solve(const Scratch& folder, int order, const std::string& options) {
  std::filesystem::create_directories(folder / "case");
  folder.write("case/solver", solver);
  return measure(
      folder,
      fmt::format(
          "external 'awk -f solver' --before 'sh -c \"echo {{cells}} >mesh\"' --template case --in case "
          "--env ORDER={} --read 'step-*.vtk' --end-time 1 {}",
          order, options));
}

TEST(ProgramsThatWriteFields, PassOrAreDiagnosed) {
  const Scratch folder;
  const std::string ladder = "--exact 'T=t*sin(x)' --cells 8,16,32,64 --dt h --expect 2";
  const Measured right = solve(folder, 2, ladder + " --values drag");
  EXPECT_EQ(right.exit.status, 0) << right.exit.out << right.exit.err;
  EXPECT_NEAR(right["T_l2"].at(0), 1.5 / 64, 1e-12);
  EXPECT_NEAR(right["drag"].at(0), 1 + 1. / 64, 1e-5);
  const Exit wrong = solve(folder, 1, ladder).exit;
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, AllOf(HasSubstr("Time limits it"), HasSubstr("the last of 2 files")));
}

TEST(ProgramsThatWriteFields, ShowTheirOrderInTimeOnACoarseMesh) {
  const Scratch folder;
  for (const std::string errors : {"--exact 'T=t*sin(x)'", "--field T"}) {
    const std::string ladder = errors + " --cells 4 --dt 1/2,1/4,1/8 --expect T_l2=2";
    const Exit right = solve(folder, 2, ladder).exit;
    EXPECT_EQ(right.status, 0) << right.out << right.err;
    EXPECT_EQ(solve(folder, 1, ladder).exit.status, 1) << errors;
  }
}

TEST(ProgramsThatWriteFields, NeedNoExactSolution) {
  const Scratch folder;
  const Exit exit = solve(folder, 2, "--field T --cells 8,16,32,64 --dt h --expect 2").exit;
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
}

TEST(ProgramsThatWriteFields, AreNeverJudgedByAnEarlierFileOrTime) {
  const Scratch folder;
  ASSERT_EQ(solve(folder, 2, "--exact 'T=t*sin(x)' --cells 8 --dt 1").exit.status, 0);
  const std::string written = content_of(folder / "out/levels/awk/cells-8-dt-1/case/step-1.vtk");
  folder.write("case/old.vtk", written);
  const std::string rest = " --template case --in case --cells 8,16,32 --dt 1 --exact 'T=t*sin(x)'";
  EXPECT_THAT(measure(folder, "external true --read old.vtk" + rest).exit.out,
              HasSubstr("wrote no 'old.vtk'"));
  EXPECT_THAT(measure(folder, "external 'cp old.vtk new.vtk' --read new.vtk --end-time 2" + rest).exit.out,
              HasSubstr("its last time is 1, and not the end time 2"));
  EXPECT_THAT(measure(folder, "external true --before false --read new.vtk" + rest).exit.out,
              HasSubstr("its step 'false' ended with status 1"));
}

TEST(Templates, TakeAProblemsFormulasAndMayBeTheCurrentFolder) {
  const Scratch folder;
  folder.write(
      "flow.toml",
      "[domain]\nbox = [[0, 1], [0, 1]]\n[solution]\nvelocity = ['t*sin(y)', '0']\npressure = 'pi*x'\n");
  folder.write("data", "{velocity}|{initial_velocity_x}|{forcing_x}|{nu}|{mass_source}|{cells}\n");
  for (int turn = 0; turn < 2; ++turn) {
    const Exit exit = measure(folder,
                              "external 'echo error = 1' --template . --problem flow.toml --viscosity 0.5 "
                              "--language openfoam --cells 4")
                          .exit;
    ASSERT_EQ(exit.status, 0) << exit.err;
    EXPECT_EQ(content_of(folder / "out/levels/echo/cells-4/data"),
              "vector(sin(pos().y())*time(), 0, 0)|(0*sin(pos().y()))|"
              "(0.5*sin(pos().y())*time() + pi() + sin(pos().y()))|0.5|(0)|4\n");
    EXPECT_FALSE(exists(folder / "out/levels/echo/cells-4/out"));
  }
}

TEST(OptionsOnFields, AreCheckedBeforeAnyRun) {
  const Scratch folder;
  for (const auto& [options, cause] : {std::pair{"--exact T=x", "name it with --read"},
                                       {"--read a.vtu", "with --exact or --field"},
                                       {"--read a.vtu --exact T=x --field U", "either exact or estimated"},
                                       {"--read a.vtu --exact 'T=sin(q)'", "'q'"},
                                       {"--language python", "needs --problem"},
                                       {"--in ../x", "no folder of the templates"},
                                       {"--before no-such-mesher", "--before: there is no program"},
                                       {"--label other=Name", "names no program"},
                                       {"--from 3", "needs one"}}) {
    const Exit exit =
        measure(folder, std::string("external 'touch ran {cells}' --cells 4,8 ") + options).exit;
    EXPECT_EQ(exit.status, 2) << options;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
  EXPECT_FALSE(exists(folder / "ran"));
}

}  // namespace
}  // namespace nsverify::test
