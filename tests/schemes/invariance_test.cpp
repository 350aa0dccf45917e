// What must not matter to a flow's results: its units, the place of its box, and a pressure that drives
// nothing.
#include <cmath>

#include "schemes/loop/flow_engine.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

// One flow at Reynolds number 10. Lengths are in units of `length`, and pressures in those of `speed`
// squared.
struct Guise {
  double speed = 1;
  double length = 1;
  double corner = 0;
  double ambient = 0;
  double gravity = 0;
};

struct RandomMethod {
  explicit RandomMethod(Dice& dice)
      : scheme(dice.one_of<const char*>(
            {"bece", "bdf", "bdf:order=3", "be-filter", "cnle", "cnfe", "dln", "sdirk2"})),
        element(dice.one_of<const char*>({"P2P1", "Q2Q1", "Q3Q2"})),
        solver(dice.one_of<const char*>({"auto", "auto", "direct"})),
        open(dice.one_of<bool>({false, true})) {}

  // Without dimensions, and without the lift of the pressure that was added.
  Values in(const Guise& guise) const {
    const auto [speed, length, corner, ambient, gravity] = guise;
    const Scratch folder;
    const std::string file = folder.write(
        "p.toml",
        fmt::format("parameters = {{ U = {}, L = {}, C = {}, s = 'U*t/L', X = 'x/L - C', Y = 'y/L + C' }}\n"
                    "domain.box = [['C*L', '(C + 1)*L'], ['-C*L', '(1 - C)*L']]\n"
                    "solution.stream_function = 'U*L*cos(s)*(Y + 0.2*sin(2*X + Y))'\n"
                    "solution.pressure = 'U^2*({} + {}*(1 - Y) + cos(s)*sin(X + 2*Y))'\n{}\n"
                    "functionals.drag.boundary = 'bottom'\nfunctionals.lift.boundary = 'bottom'",
                    speed, length, corner, ambient, gravity, open ? "boundary.right.type = 'traction'" : ""));
    const RunSettings settings{{scheme, "", file, element, solver, speed * length / 10},
                               static_cast<int>(4 / length),
                               6,
                               length / speed / 2};
    const FlowEngine engine;
    engine.check_data(settings);
    const RunResult result = engine.run(settings, {});
    EXPECT_EQ(result.breakdown, "");
    EXPECT_THAT(result.doubts, ::testing::IsEmpty());
    const double force = speed * speed * length;
    return {{"u_l2", result.values.at("u_l2") / (speed * length)},
            {"u_h1", result.values.at("u_h1") / speed},
            {"p_l2", result.values.at("p_l2") / force},
            {"drag", result.values.at("drag") / force},
            {"lift", result.values.at("lift") / force + (open ? ambient + gravity : gravity / 2)},
            {"floor", result.solver_floor / (speed * length)}};
  }

  std::string scheme;
  std::string element;
  std::string solver;
  bool open;
};

void expect_no_change(unsigned seed, const std::function<Guise(Dice&)>& draw) {
  Dice dice(seed);
  for (int trial = 0; trial < 8; ++trial) {
    const RandomMethod method(dice);
    const Guise guise = draw(dice);
    SCOPED_TRACE(fmt::format("trial {}: {} {} {}", trial, method.scheme, method.element, method.solver));
    const Values changed = method.in(guise);
    for (const auto& [name, value] : method.in({})) {
      // A hydrostatic pressure leaves its roundings, and the lift is a difference of large numbers.
      const double roundings = name == "floor"  ? 1e-13 * guise.gravity
                               : name == "lift" ? 1e-14 * (std::abs(guise.ambient) + guise.gravity)
                                                : 0;
      // The floor rests on samples of the data, and on whether a constant was worth taking out.
      EXPECT_NEAR(changed.at(name), value, (name == "floor" ? 0.05 : 1e-5) * std::abs(value) + roundings)
          << name;
    }
  }
}

TEST(Results, DoNotDependOnTheUnits) {
  expect_no_change(1, [](Dice& dice) {
    return Guise{dice.on_log_scale(1e-8, 1e6), dice.one_of({1.0 / 4096, 1.0 / 16, 4})};
  });
}

TEST(Results, DoNotDependOnWhereTheBoxLies) {
  expect_no_change(2, [](Dice& dice) { return Guise{.corner = std::round(dice.between(-8000, 8000)) / 8}; });
}

TEST(Results, DoNotDependOnAConstantPressure) {
  expect_no_change(3, [](Dice& dice) {
    return Guise{.speed = dice.on_log_scale(1e-4, 1),
                 .ambient = dice.one_of({-1, 1}) * dice.on_log_scale(1, 1e14)};
  });
}

TEST(Results, DoNotDependOnAHydrostaticPressure) {
  expect_no_change(4, [](Dice& dice) {
    return Guise{.ambient = dice.one_of({0, 1e10}), .gravity = dice.on_log_scale(1e2, 1e6)};
  });
}

}  // namespace
}  // namespace nsverify::test
