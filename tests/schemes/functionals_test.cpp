// Each functional against a closed form. The spaces hold the flows, so all error is that of the time steps.
#include <cmath>
#include <numbers>

#include "schemes/common/scheme.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_run.hpp"

namespace nsverify::test {
namespace {

struct SchemeOfOrder {
  std::string scheme;
  double order;  // in dt, on one mesh
  std::string element = "P2P1";
};

const std::vector<SchemeOfOrder> schemes_with_orders{{"artificial-compression", 1},
                                                     {"av-ddc", 2},
                                                     {"bdf:order=1", 1},
                                                     {"bdf", 2},
                                                     {"bdf:order=3", 3},
                                                     {"bdf:order=4", 4},
                                                     {"be-filter", 2},
                                                     {"bece", 1},
                                                     {"chorin", 1},
                                                     {"cip-cn", 2, "P2P2"},
                                                     {"cip-imex", 2, "P2P2"},
                                                     {"cip-split", 2, "P2P2"},
                                                     {"cn-ab2", 2},
                                                     {"cnfe", 2},
                                                     {"cnle", 2},
                                                     {"cnle-stab", 1},
                                                     {"dln", 2},
                                                     {"ensemble-bdf2", 2},
                                                     {"ensemble-euler", 1},
                                                     {"macro-cnle", 2, "P1P0"},
                                                     {"pressure-correction", 2},
                                                     {"radau", 2},
                                                     {"sav-ddc", 2},
                                                     {"scalar-auxiliary", 2},
                                                     {"sdirk2", 2},
                                                     {"supg", 2, "P2P2"}};

TEST(Functionals, AreTestedInEveryScheme) {
  for (const auto& entry : Schemes::entries()) {
    // The others are in further_fields_test.cpp.
    if (Schemes::make(entry.name).object->system_of_equations() != navier_stokes) continue;
    EXPECT_EQ(std::ranges::count(schemes_with_orders, entry.name, &SchemeOfOrder::scheme), 1) << entry.name;
  }
}

class FunctionalsBy : public ::testing::TestWithParam<SchemeOfOrder> {
 protected:
  static Values values_of(const std::string& problem, int steps, double end_time) {
    const RunResult result =
        FlowRun{GetParam().scheme, problem, 2, steps, end_time, 0.1, GetParam().element}();
    EXPECT_EQ(result.breakdown + result.mistake, "");
    EXPECT_THAT(result.doubts, ::testing::IsEmpty());
    return result.values;
  }

  // A functional of one order less would miss the allowed share by a factor of 2.5. The error's constant is
  // taken from two levels, since its terms may cancel on one.
  static void expect_order(const std::string& problem, const Values& exact, double floor) {
    const double order = GetParam().order;
    const int steps = order > 2 ? 40 : 160;
    const Values coarsest = values_of(problem, steps / 4, 1);
    const Values coarse = values_of(problem, steps, 1);
    const Values fine = values_of(problem, 4 * steps, 1);
    for (const auto& [name, value] : exact) {
      const double error = std::max(std::abs(coarse.at(name) - value),
                                    std::abs(coarsest.at(name) - value) * std::pow(0.25, order));
      EXPECT_NEAR(fine.at(name), value, error * std::pow(0.25, order - 1.0 / 3) + floor) << name;
    }
  }

  static bool has_linear_velocity() { return GetParam().element == "P1P0"; }
};

TEST_P(FunctionalsBy, ForcesAndThePressureDropHaveItsOrderAtTheEndTime) {
  if (has_linear_velocity()) {
    return expect_order(
        "domain.box = [[0, 1], [0, 1]]\nsolution = { velocity = ['sin(2*t)*y', 0], pressure = 0 }\n"
        "functionals.drag.boundary = 'bottom'",
        {{"drag", 0.1 * std::sin(2)}}, 0);
  }
  // The scalar auxiliary variable lets no flow cross the boundary.
  const std::string flow =
      GetParam().scheme == "scalar-auxiliary"
          ? "domain.periodic = ['x']\nsolution.velocity = ['cos(3*t)*y^2 + sin(2*t)*y/2', 0]\n"
            "solution.pressure = 'cos(2*t)*(y - 1/2)'\n"
          : "solution.velocity = ['cos(3*t)*y^2 + sin(2*t)*x*y', 'sin(3*t)*x^2 - sin(2*t)*y^2/2']\n"
            "solution.pressure = 'cos(2*t)*(x + y - 1)'\n";
  expect_order(
      flow +
          "domain.box = [[0, 1], [0, 1]]\n[functionals]\ndrag.boundary = 'bottom'\n"
          "lift.boundary = 'bottom'\npressure_drop = { from = [0.3, 0.1], to = [0.3, 0.8] }",
      {{"drag", 0.05 * std::sin(2)}, {"lift", std::cos(2) / 2}, {"pressure_drop", -0.7 * std::cos(2)}},
      1e-12);
}

TEST_P(FunctionalsBy, ThoseAlongALineHaveItsOrder) {
  if (has_linear_velocity()) GTEST_SKIP() << "the profile is a parabola";
  const double start = 0.3 + 0.1 * std::sin(3);
  const double end = 0.7 + 0.1 * std::cos(2);
  // Between the line's 4001 points, a parabola differs from its chords by up to 2e-8.
  expect_order(
      "domain = { box = [[0, 1], [0, 1]], periodic = ['x'] }\n"
      "solution = { velocity = ['(y - 0.3 - 0.1*sin(3*t))*(y - 0.7 - 0.1*cos(2*t))', 0], pressure = 0 }\n"
      "[functionals]\nsmallest_u = { from = [0.3, 0], to = [0.3, 1] }\n"
      "reattachment = { from = [0, 0], to = [1, 1] }",
      {{"smallest_u", -std::pow(end - start, 2) / 4}, {"separation", start}, {"reattachment", end}}, 1e-7);
}

// Their errors depend on where the samples fall, and so have a bound and no rate.
TEST_P(FunctionalsBy, PeaksAndTheFrequencyErrByAPowerOfTheStep) {
  if (has_linear_velocity()) GTEST_SKIP() << "the pressure is linear";
  constexpr int steps = 555;
  constexpr double end_time = 4.4;
  const Values values = values_of(
      "domain = { box = [[0, 1], [0, 1]], periodic = ['x'] }\n"
      "solution = { velocity = ['10*sin(2*pi*t)*y', 0], pressure = '2*sin(2*pi*t - 1.3)*(y - 1/2)' }\n"
      "[functionals]\ndrag.boundary = 'bottom'\nlift.boundary = 'bottom'\nstrouhal = {}",
      steps, end_time);
  const double allowed = std::pow(2 * std::numbers::pi * end_time / steps, GetParam().order);
  for (const auto* name : {"max_drag", "max_lift", "strouhal"})
    EXPECT_NEAR(values.at(name), 1, 2 * allowed) << name;
}

INSTANTIATE_TEST_SUITE_P(Closed, FunctionalsBy, ::testing::ValuesIn(schemes_with_orders),
                         [](const auto& one) {
                           std::string name = one.param.scheme;
                           std::ranges::replace_if(
                               name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

// The integral of nu |grad u|^2 for u = (t y, 0) is nu t^3 / 3.
TEST(DissipatedEnergy, HasTheOrderOfBackwardDifferences) {
  const Scratch folder;
  const std::string file = folder.write(
      "p.toml", "domain.box = [[0, 1], [0, 1]]\nsolution = { velocity = ['t*y', 0], pressure = 0 }");
  const auto error = [&](const std::string& scheme, int steps) {
    const RunSettings settings{{scheme, "", file, "P2P1", "auto", 3}, 2, steps, 1, {}, {"dissipated_energy"}};
    return FlowEngine().run(settings, {}).values.at("dissipated_energy") - 1;
  };
  EXPECT_NEAR(error("bdf", 10), 0.5 / 100, 1e-9);  // the trapezoidal rule's dt^2 (f'(1) - f'(0)) / 12
  EXPECT_NEAR(error("bdf:order=3", 10), 0, 1e-9);
}

}  // namespace
}  // namespace nsverify::test
