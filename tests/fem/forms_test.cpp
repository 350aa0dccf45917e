// Forms at the quadrature points, on the box [0, 2] x [0, 1] (x [0, 1]).
#include "fem/forms.hpp"

#include "fem/measures/momenta.hpp"
#include "fem/measures/transfer.hpp"
#include "fem/penalty_method.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

class Forms : public ::testing::TestWithParam<std::tuple<std::string, int>> {
 protected:
  static Formula parsed(const std::string& text) {
    return {parse_expression(text, {"x", "y", "z"}), Formula::variables(3)};
  }

  Velocity field(const std::string& first, const std::string& second) const {
    Formulas components{parsed(first), parsed(second)};
    components.resize(dimension);
    return interpolate(space, AnalyticField(components, 1).at({{0.0}}));
  }

  void expect_same(const Operator& a, const Operator& b) const {
    EXPECT_LT(largest_magnitude(((a - b) * rough).values), 1e-12 * largest_magnitude((b * rough).values));
  }

  static Box box_in(int dimension) {
    Box box(dimension, {0, 1});
    box[0].upper = 2;
    return box;
  }

  const int dimension = std::get<1>(GetParam());
  const Space space{box_in(dimension), find_element(std::get<0>(GetParam())), 2};
  const Velocity rough{irregular_numbers(space.zero().velocity.values.size())};
  const Velocity w = field("x*y", "x - y^2");
};

TEST_P(Forms, ThatTreatComponentsAlikeAreOneScalarMatrixWithItsWeights) {
  const Operator form = bilinear_form(
      space,
      [](auto u, auto v, auto a) {
        return dot(3 * u + grad(u) * a + div(a) / 2 * u, v) + 5 * inner(grad(u), grad(v));
      },
      w);
  EXPECT_TRUE(form.couplings.empty());
  expect_same(form, 3 * space.mass() + space.convection(w) + 5 * space.stiffness());
  EXPECT_NEAR(form.mass_weight, 3 - 0.25, 1e-12);  // div w = -y
  EXPECT_NEAR(form.stiffness_weight, 5, 1e-12);
}

TEST_P(Forms, ThatCoupleComponentsHaveTheirIntegrals) {
  const Velocity test = field("x^2", "x*y");
  const Operator grad_div = bilinear_form(space, [](auto u, auto v) { return div(u) * div(v); });
  EXPECT_NEAR(space.apply(grad_div * w, test), -3, 1e-12);  // of -y 3x
  const Operator spin = bilinear_form(space, [](auto u, auto v) { return dot(cross({0, 0, 1}, u), v); });
  EXPECT_NEAR(space.apply(spin * field("1", "0"), field("0", "x")), 2, 1e-12);
  const Operator curls = bilinear_form(space, [](auto u, auto v) { return dot(curl(u), curl(v)); });
  EXPECT_NEAR(space.apply(curls * field("-y", "x"), test), 2, 1e-12);  // of 2 y

  const Operator strain =
      bilinear_form(space, [](auto u, auto v) { return 2 * inner(sym(grad(u)), grad(v)); });
  EXPECT_LT(largest_magnitude((strain * field("-y", "x")).values), 1e-12);
  const Operator sum = strain + 7 * grad_div;
  EXPECT_NEAR(sum.stiffness_weight, 1, 1e-12);
  EXPECT_NEAR(sum.grad_div_weight, 8, 1e-12);
}

TEST_P(Forms, GradDivWithoutItsMatrixIsTheSameAloneAndInSums) {
  const Operator assembled = bilinear_form(space, [](auto u, auto v) { return div(u) * div(v); });
  const Operator spin = bilinear_form(space, [](auto u, auto v) { return dot(cross({0, 0, 1}, u), v); });
  ASSERT_TRUE(space.grad_div().known_coupling);
  expect_same(space.grad_div(), assembled);
  expect_same(spin + space.mass() - 3 * space.grad_div() + assembled, spin + space.mass() - 2 * assembled);
}

TEST_P(Forms, OfOneVelocityAreMeasuredInOnePass) {
  const FieldIntegrals of_w = space.integrals(w);
  EXPECT_NEAR(of_w.square, 8.0 / 9 + 8.0 / 3 - 4.0 / 3 + 2.0 / 5, 1e-12);
  EXPECT_NEAR(of_w.gradient_square, 10.0 / 3 + 2 + 8.0 / 3, 1e-12);  // of y^2 + x^2 + 1 + 4 y^2
  EXPECT_NEAR(of_w.curl_square, 2.0 / 3, 1e-12);                     // of (1 - x)^2
  EXPECT_NEAR(of_w.divergence_square, 2.0 / 3, 1e-12);               // of y^2
  if (dimension == 3) {
    EXPECT_NEAR(space.integrals(field("z^2", "x*y + z")).helicity, 5.0 / 3, 1e-12);  // of z^2 + 2 x y z
  }
  EXPECT_NEAR(std::pow(space.norm(rough), 2) / space.apply(space.mass() * rough, rough), 1, 1e-12);
  EXPECT_NEAR(std::pow(space.gradient_norm(rough), 2) / space.apply(space.stiffness() * rough, rough), 1,
              1e-12);
}

TEST_P(Forms, OnThePressureAndAsLoadsAreThoseOfTheSpace) {
  const Pressure p = l2_projection(space, parsed("x + 2*y"), 1, 0);
  const PressureOperator form =
      bilinear_pressure_form(space, [](auto r, auto q) { return r * q + dot(grad(r), grad(q)); });
  EXPECT_NEAR(space.apply(form * p, p), 28.0 / 3 + 10, 1e-11);
  EXPECT_NEAR(space.apply((space.pressure_mass() + space.pressure_stiffness()) * p, p), 28.0 / 3 + 10, 1e-11);
  const double work = -7.0 / 3;  // of -y (x + 2 y)
  EXPECT_NEAR(space.apply(space.divergence(w), p), work, 1e-12);
  EXPECT_NEAR(space.apply(linear_pressure_form(
                              space, [](auto q, auto u) { return div(u) * q; }, w),
                          p),
              work, 1e-12);
  EXPECT_NEAR(space.apply(linear_form(
                              space, [](auto v, auto r) { return r * div(v); }, p),
                          w),
              work, 1e-12);
  EXPECT_NEAR(integral(
                  space, [](auto u, auto r) { return r * div(u); }, w, p),
              work, 1e-12);
}

TEST_P(Forms, OnTheBoundaryMeetTheDivergenceTheorem) {
  std::vector<int> sides{0, 1, 2, 3, 4, 5};
  sides.resize(2 * dimension);
  EXPECT_NEAR(integral(
                  {space, sides}, [](auto u, auto n) { return dot(u, n); }, w, pointwise::normal),
              -1, 1e-12);
  EXPECT_NEAR(space.apply(linear_form(
                              {space, sides}, [](auto v, auto n) { return dot(n, v); }, pointwise::normal),
                          w),
              -1, 1e-12);
  const Operator on_the_right = bilinear_form(
      {space, {1}}, [](auto u, auto v, auto n) { return u[1] * dot(n, v); }, pointwise::normal);
  EXPECT_NEAR(space.apply(on_the_right * w, w), 1.5, 1e-12);  // of (2 - y^2) 2 y
}

TEST_P(Forms, GiveTheMomenta) {
  const Momenta momenta = MomentumMeter(space)(w);
  EXPECT_NEAR(momenta.linear[0], 1, 1e-12);
  EXPECT_NEAR(momenta.linear[1], 4.0 / 3, 1e-12);
  EXPECT_NEAR(momenta.angular, 4.0 / 3, 1e-12);
}

INSTANTIATE_TEST_SUITE_P(On, Forms,
                         ::testing::Combine(::testing::Values("P2P1", "Q3Q2"), ::testing::Values(2, 3)),
                         [](const auto& on) {
                           return fmt::format("{}In{}D", std::get<0>(on.param), std::get<1>(on.param));
                         });

}  // namespace
}  // namespace nsverify::test
