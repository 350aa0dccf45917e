// What only large or high-degree spaces use: threads, dissected factors and matrix-free products.
#include "fem/basics/colouring.hpp"
#include "fem/basics/threads.hpp"
#include "fem/measures/transfer.hpp"
#include "fem/penalty_method.hpp"
#include "fem/solvers/lu/tile.hpp"
#include "problems/problem_file.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

Formulas formulas_of(const Strings& texts) {
  Formulas components;
  for (const std::string& text : texts)
    components.emplace_back(parse_expression(text, {"x", "y", "z"}), Formula::variables(3));
  return components;
}

TEST(Colouring, VisitsEachItemOnceAndANodesItemsInOneOrder) {
  constexpr int items = 1000;
  std::vector<int> nodes(items + 1);
  std::iota(nodes.begin(), nodes.end(), 0);
  const auto ends_of = [&](int item) { return std::span<const int>(nodes).subspan(item, 2); };
  const detail::Colouring colouring(items, 7, items + 1, ends_of);
  const auto visits_on = [&](int threads) {
    std::vector<std::vector<int>> visits(nodes.size());
    detail::use_threads(threads);
    colouring.for_each([&](int item) {
      for (const int node : ends_of(item)) visits[node].push_back(item);
    });
    return visits;
  };
  const auto on_several = visits_on(3);
  EXPECT_EQ(on_several, visits_on(1));
  for (int node = 1; node < items; ++node)
    EXPECT_THAT(on_several[node], ::testing::UnorderedElementsAre(node - 1, node));
}

TEST(DissectedFactors, ProjectAFunctionOfTheSpaceOnItself) {
  const Space space(Box(2, {0, 1}), find_element("P2P1"), 48);
  const Formulas quadratic = formulas_of({"1 + x*y", "x - y^2"});
  const Velocity exact = interpolate(space, AnalyticField(quadratic, 1).at({{0.0}}));
  EXPECT_LT(largest_magnitude((l2_projection(space, quadratic, 1, 0) - exact).values), 1e-12);
}

TEST(Combinations, OfAnyLengthAreTheirSums) {
  const Numbers counting{1, 2, 3, 4, 5, 6, 7};
  Combination terms;
  EXPECT_EQ(inner_product(terms, counting, 7), 0);
  for (int n = 1; n <= 12; ++n) {
    terms.emplace_back(n, &counting);
    const int triangular = n * (n + 1) / 2;
    EXPECT_EQ(sum_of(terms).back(), 7 * triangular);
    EXPECT_EQ(inner_product(terms, counting, 3), 14 * triangular);
  }
}

TEST(PackedTile, KeepsEachEntryToItsStatedShareOfTheLargestAndPassesOnWhatIsNotFinite) {
  const Numbers numbers = irregular_numbers(detail::Tile<double>::SizeAtCompileTime);
  for (const double size : {0.0, 1e-20, 1.0, -3e9}) {
    detail::Tile<float> tile = (size * detail::Tile<double>(numbers.data())).cast<float>();
    tile(2, 3) = tile(3, 3) = -(tile(2, 2) = tile(2, 5) = static_cast<float>(size));
    const detail::PackedTile packed(tile);
    for (int k = 0; k < detail::tile_width; ++k)
      EXPECT_LE((packed.unit() * packed.col(k) - tile.col(k)).cwiseAbs().maxCoeff(), 2e-5 * std::abs(size));
  }
  EXPECT_TRUE(std::isnan(detail::PackedTile(detail::Tile<float>::Constant(INFINITY)).unit()));
}

TEST(Norms, OnCurvedCellsAreThoseOfTheMatrices) {
  const Space space(load_problem("cylinder-periodic"), find_element("P2P1"), 1);
  const Velocity rough{irregular_numbers(space.zero().velocity.values.size())};
  const FieldIntegrals integrals = space.integrals(rough);
  EXPECT_NEAR(integrals.square / space.apply(space.mass() * rough, rough), 1, 1e-12);
  EXPECT_NEAR(integrals.gradient_square / space.apply(space.stiffness() * rough, rough), 1, 1e-12);
  EXPECT_NEAR(integrals.divergence_square / space.apply(space.grad_div() * rough, rough), 1, 1e-12);
}

TEST(MatrixValues, ChangingTheEntriesOfACopyLeavesTheOriginal) {
  MatrixValues first = Numbers{1, 2};
  MatrixValues sum = first;
  sum.add(2, Numbers{10, 20});
  MatrixValues copy = first;
  copy[0] = 5;
  first[1] = 7;
  EXPECT_EQ(sum.entries(), (Numbers{21, 42}));
  EXPECT_EQ(copy.entries(), (Numbers{5, 2}));
  EXPECT_EQ(first.entries(), (Numbers{1, 7}));
}

// Three cubes along each axis leave the last batch of cells short.
TEST(MatrixFree, GivesTheClosedFormsAndTheProductsOfTheAssembledMatrix) {
  for (const auto& [element, cells] : {std::pair{"Q3Q2", 3}, {"Q4Q3", 1}}) {
    const Space space(Box(3, {0, 1}), find_element(element), cells);
    const Velocity u = interpolate(space, AnalyticField(formulas_of({"x^3", "y*z", "0"}), 1).at({{0.0}}));
    EXPECT_NEAR(space.apply(space.mass() * u, u), 1.0 / 7 + 1.0 / 9, 1e-13);
    EXPECT_NEAR(space.apply(space.stiffness() * u, u), 9.0 / 5 + 2.0 / 3, 1e-12);
    const Pressure one(Numbers(space.zero().pressure.values.size(), 1.0));
    EXPECT_NEAR(space.apply(space.divergence(u), one), 1.5, 1e-12);
    EXPECT_NEAR(space.apply(space.pressure_load(one), u), 1.5, 1e-12);

    const Velocity rough{irregular_numbers(u.values.size())};
    const Operator sum = 3 * space.mass() + space.convection(u) + space.stiffness() / 5;
    ASSERT_TRUE(sum.values.is_matrix_free());
    const Load product = sum * rough;
    EXPECT_FALSE(sum.values.entries().empty());
    ASSERT_FALSE(sum.values.is_matrix_free());
    EXPECT_LT(largest_magnitude((sum * rough - product).values), 1e-12 * largest_magnitude(product.values));
  }
}

}  // namespace
}  // namespace nsverify::test
