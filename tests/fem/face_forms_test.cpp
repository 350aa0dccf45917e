// Forms over faces, with second derivatives, and between kinds of function, on the box [0, 2] x [0, 1] (x [0,
// 1]).
#include <numeric>

#include "fem/forms.hpp"
#include "fem/measures/coarse_mesh.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

using pointwise::normal;

class FaceForms : public ::testing::TestWithParam<std::tuple<std::string, int>> {
 protected:
  ScalarFunction scalar(const std::string& text) const {
    const Formula formula(parse_expression(text, {"x", "y", "z"}), Formula::variables(3));
    return interpolate_scalar(space, AnalyticField({formula}, 1).at({{0.0}}));
  }

  static Problem problem_in(int dimension) {
    Box box(dimension, {0, 1});
    box[0].upper = 2;
    return {.box = box};
  }

  const int dimension = std::get<1>(GetParam());
  const Problem problem = problem_in(dimension);
  const Space space{problem, find_element(std::get<0>(GetParam())), 2};
  const Velocity rough{irregular_numbers(space.zero().velocity.values.size())};
};

// |x - 1| has a kink of 2 on the plane x = 1, whose area is 1, and the mean slope 0 there.
TEST_P(FaceForms, SeeTheJumpOfAGradient) {
  const ScalarFunction kink = scalar("abs(x - 1)");
  const InteriorFaces faces(space);
  EXPECT_NEAR(integral(
                  faces, [](auto s, auto n) { return dot(jump(grad(s)), n); }, kink, normal),
              -2, 1e-12);
  EXPECT_NEAR(integral(
                  faces, [](auto s) { return norm(jump(grad(s))) * norm(average(grad(s))); }, kink),
              0, 1e-12);
  EXPECT_NEAR(integral(
                  faces, [](auto u) { return norm(jump(u)); }, rough),
              0, 1e-11);

  const auto on_jumps = [](auto s, auto r) { return dot(jump(grad(s)), jump(grad(r))); };
  const Operator penalty = bilinear_form<ScalarFunction>(faces, on_jumps);
  EXPECT_NEAR(space.apply(penalty * kink, kink), 4, 1e-11);
  const Velocity along_y = space.along_axis(kink, 1);
  EXPECT_NEAR(space.apply(penalty * along_y, along_y), 4, 1e-11);
}

// Cell by cell, (grad u, grad v) = -(Laplace u, v) + the integral of du/dn v over the cell's boundary.
TEST_P(FaceForms, IntegrateARoughFunctionByParts) {
  std::vector<int> sides(2 * dimension);
  std::iota(sides.begin(), sides.end(), 0);
  const Operator inside =
      bilinear_form<WithHessian<Velocity>>(space, [](auto u, auto v) { return -dot(laplacian(u), v); });
  const auto between = [](auto u, auto v, auto n) { return dot(jump(grad(u)) * n, average(v)); };
  const auto outside = [](auto u, auto v, auto n) { return dot(grad(u) * n, v); };
  const Load expected = space.stiffness() * rough;
  const double allowed = 1e-11 * largest_magnitude(expected.values);

  const Operator sum = inside + bilinear_form(InteriorFaces(space), between, normal) +
                       bilinear_form({space, sides}, outside, normal);
  EXPECT_LT(largest_magnitude((sum * rough - expected).values), allowed);
  const Load load =
      linear_form(
          space, [](auto v, auto u) { return -dot(laplacian(u), v); }, WithHessian{rough}) +
      linear_form(
          InteriorFaces(space), [&](auto v, auto u, auto n) { return between(u, v, n); }, rough, normal) +
      linear_form(
          {space, sides}, [&](auto v, auto u, auto n) { return outside(u, v, n); }, rough, normal);
  EXPECT_LT(largest_magnitude((load - expected).values), allowed);
}

TEST_P(FaceForms, KnowTheSizesOfCellsAndFaces) {
  const auto length = [](double h) { return h; };
  EXPECT_NEAR(integral(space, length, pointwise::cell_size), 2 * 0.5, 1e-12);
  EXPECT_NEAR(integral({space, {0}}, length, pointwise::cell_height), 0.5, 1e-12);
  EXPECT_NEAR(integral({space, {0}}, length, pointwise::face_diameter), 0.5 * std::sqrt(dimension - 1),
              1e-12);
}

TEST_P(FaceForms, BetweenKindsOfFunctionAreTheSpacesOwnOperators) {
  const Pressure p(irregular_numbers(space.zero().pressure.values.size()));
  const auto push = block_form<Pressure, Velocity>(space, [](double r, auto v) { return r * div(v); });
  EXPECT_LT(largest_magnitude((push * p - space.pressure_load(p)).values), 1e-13);
  const auto divergence = block_form<Velocity, Pressure>(space, [](auto u, auto q) { return div(u) * q; });
  EXPECT_LT(largest_magnitude(((3 * divergence - divergence) * rough - 2 * space.divergence(rough)).values),
            1e-13);

  // The integral of x times the slope of (0, y) along (0, 1).
  const auto lift = block_form<ScalarFunction, Velocity>(space, [](double s, auto v) {
    return dot(pointwise::Vector{0, s}, grad(v) * pointwise::Vector{0, 1});
  });
  EXPECT_NEAR(space.apply(lift * scalar("x"), space.along_axis(scalar("y"), 1)), 2, 1e-12);
}

TEST_P(FaceForms, ACoarseMeshInterpolatesAndProjects) {
  const Space fine(problem, space.element(), 4);
  const CoarseMesh coarse(fine, problem, 2);
  const Velocity u(irregular_numbers(fine.zero().velocity.values.size()));
  const Velocity interpolant = coarse.interpolate(u);
  const Velocity projection = coarse.project(u);
  EXPECT_LT(fine.norm(coarse.project(interpolant) - interpolant), 1e-12);
  EXPECT_NEAR(fine.apply(fine.mass() * (u - projection), interpolant), 0, 1e-13);

  // On cells of length 1/2, the interpolant of x (2 - x) has the integral of the trapezoidal rule.
  const Formula parabola(parse_expression("x*(2 - x)", {"x"}), Formula::variables(dimension));
  const ScalarFunction s = interpolate_scalar(fine, AnalyticField({parabola}, 1).at({{0.0}}));
  EXPECT_NEAR(integral(
                  fine, [](double value) { return value; }, coarse.interpolate(s)),
              1.25, 1e-12);
}

INSTANTIATE_TEST_SUITE_P(On, FaceForms,
                         ::testing::Combine(::testing::Values("P2P1", "Q2Q1", "Q3Q2", "MINI"),
                                            ::testing::Values(2, 3)));

}  // namespace
}  // namespace nsverify::test
