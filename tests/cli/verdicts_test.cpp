#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

// Right schemes on problems that are not ours, and what limits them.
namespace nsverify::test {
namespace {

using ::testing::AnyOf;

class Verdicts : public ::testing::Test {
 protected:
  Exit run(const std::string& arguments) const { return run_program(folder, "run --out out " + arguments); }

  // Waves that fill a box of any shape.
  void write_box(double width, double height) const {
    folder.write("box.toml", fmt::format(R"toml(viscosity = 0.1
end_time = 0.25
[parameters]
X = "3*x/{0} + t"
Y = "3*y/{1} + t"
[domain]
box = [[0, {0}], [0, {1}]]
[solution]
velocity = ["{0}*sin(X)*sin(Y)", "{1}*cos(X)*cos(Y)"]
pressure = "sin(X - Y)"
)toml",
                                         width, height));
  }

  // The verdicts on one flow in units in which its speed is `speed`, where the pressure is of first order.
  std::map<std::string, std::string> verdicts_at(double speed, const std::string& solver) const {
    folder.write("flow.toml", fmt::format(R"toml(viscosity = {1}
end_time = {2}
dt = "h*{2}/2"
[parameters]
s = "{0}*t"
[domain]
box = [[0, 1], [0, 1]]
[solution]
velocity = ["{0}*sin(3*x+s)*sin(3*y+s)", "{0}*cos(3*x+s)*cos(3*y+s)"]
pressure = "{0}^2*sin(3*x-3*y+s)"
)toml",
                                          speed, speed / 10, 1 / speed));
    run("--scheme bece --problem flow.toml --cells 4,8,16 --expect p_l2=2 --solver " + solver);
    std::map<std::string, std::string> verdicts;
    for (const auto& row : parse_csv(content_of(folder / "out/checks.csv")))
      verdicts[row.at("quantity")] = row.at("verdict");
    return verdicts;
  }

  const Scratch folder;
};

TEST_F(Verdicts, OnABoxWhoseSidesHoldNoWholeCellsRestOnSimilarMeshes) {
  for (const auto& [width, height, cells] :
       {std::tuple(0.15, 0.15, "8,16,32"), std::tuple(1.0, 0.15, "8,16,32"),
        std::tuple(1.0, 0.05, "21,42,84")}) {
    write_box(width, height);
    const Exit exit = run(fmt::format("--scheme cnle --problem box.toml --dt h/8 --cells {}", cells));
    EXPECT_EQ(exit.status, 0) << exit.out;
  }
}

TEST_F(Verdicts, ThatWouldRestOnRoundingNameCellsThatWork) {
  write_box(1, 0.05);
  const Exit exit = run("--scheme cnle --problem box.toml --dt h/8 --cells 23,45,81");
  EXPECT_EQ(exit.status, 3) << exit.out;
  EXPECT_THAT(exit.out, HasSubstr("--cells 23,46,92"));
  EXPECT_EQ(run("--scheme cnle --problem box.toml --dt h/8 --cells 23,46,92").status, 0);
}

TEST_F(Verdicts, DoNotFailRatesThatAreSlowToRise) {
  EXPECT_THAT(run("--scheme av-ddc --problem taylor-green").status, AnyOf(0, 3));
}

TEST_F(Verdicts, DoNotFailADip) {
  folder.write("slip.toml", R"toml(viscosity = 0.1
end_time = 1
[domain]
box = [[0, 1], [0, 1]]
[solution]
velocity = ["sin(pi*x)*cos(pi*y)*cos(t)", "-cos(pi*x)*sin(pi*y)*cos(t)"]
pressure = "cos(pi*x)*cos(pi*y)*sin(t)"
[boundary]
left.type = "slip"
right.type = "slip"
bottom.type = "slip"
top.type = "slip"
)toml");
  for (const char* cells : {"8,16,32", "8,16,32,64"})
    EXPECT_THAT(run(fmt::format("--scheme sav-ddc --problem slip.toml --cells {}", cells)).status,
                AnyOf(0, 3));
}

TEST_F(Verdicts, RemoveNoFloorThatIsNotThere) {
  folder.write("polynomial.toml", R"toml(viscosity = 1
end_time = 1
[domain]
box = [[0, 1], [0, 1]]
[solution]
velocity = ["cos(t)*y^2", "sin(t)*x^2"]
pressure = "(x + y - 1)*cos(t)"
)toml");
  const Exit exit = run("--scheme cnle --problem polynomial.toml --cells 4 --dt 0.1,0.05,0.025,0.0125");
  EXPECT_THAT(exit.status, AnyOf(0, 3));
  EXPECT_THAT(exit.out, Not(HasSubstr("error removed")));
}

TEST_F(Verdicts, NameAnInstability) {
  const Exit exit =
      run("--scheme cnle --problem taylor-green --viscosity 0.005 --dt h/2 --end-time 0.5 --cells 8,16,32");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, AllOf(HasSubstr("instability"), Not(HasSubstr("limits it"))));
}

TEST_F(Verdicts, AreTheSameInAnyUnits) {
  const auto in_plain_units = verdicts_at(1, "auto");
  EXPECT_EQ(in_plain_units.at("p_l2"), "fail");
  EXPECT_EQ(in_plain_units.at("u_l2"), "pass");
  for (const double speed : {1e-9, 1e-6, 100.0}) {
    EXPECT_EQ(verdicts_at(speed, "auto"), in_plain_units) << speed;
    for (const auto& [quantity, verdict] : verdicts_at(speed, "gmres"))
      EXPECT_THAT(verdict, AnyOf(in_plain_units.at(quantity), "inconclusive")) << speed << ", " << quantity;
  }
}

TEST_F(Verdicts, TakeTheTolerance) {
  const std::string first_order = "--scheme bece --problem travelling-wave --cells 8,16,32 --expect u_l2=1.5";
  EXPECT_EQ(run(first_order).status, 1);
  EXPECT_EQ(run(first_order + " --tolerance 0.7").status, 0);
}

// The velocity is quadratic and the pressure linear, so all of the error is the time step's.
TEST_F(Verdicts, NameNoErrorOfTheMeshWhereTheElementHoldsTheSolution) {
  folder.write("in-time.toml", R"toml(viscosity = 0.1
end_time = 1
[domain]
box = [[0, 1], [0, 1]]
[solution]
velocity = ["cos(3*t)*y^2 + sin(2*t)*x*y", "sin(3*t)*x^2 - sin(2*t)*y^2/2"]
pressure = "cos(2*t)*(x+y-1)"
)toml");
  const Exit exit =
      run("--scheme chorin --problem in-time.toml --cells 4 --dt 1/10,1/20,1/40,1/80 --expect u_h1=2");
  EXPECT_EQ(exit.status, 1) << exit.err;
  EXPECT_THAT(exit.out, Not(HasSubstr("mesh's error")));
}

}  // namespace
}  // namespace nsverify::test
