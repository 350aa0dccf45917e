#include "harness/judging/uncertainty.hpp"

#include <cmath>

#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

template <class Value>
std::vector<Sample> on_grids(const std::vector<double>& cells, Value value) {
  std::vector<Sample> values(cells.size());
  std::ranges::transform(cells, values.begin(), [&](double n) { return Sample{1 / n, value(1 / n)}; });
  return values;
}

TEST(GridFit, RecoversItsOwnTerms) {
  for (const Weights weights : {Weights::equal, Weights::inverse_size}) {
    const std::vector<double> cells{40, 44, 50, 57, 64};
    const GridFit two =
        fit_powers(on_grids(cells, [](double h) { return 5 - 2 * h + 30 * h * h; }), {1, 2}, weights);
    EXPECT_NEAR(two.limit, 5, 1e-11);
    EXPECT_NEAR(two.at(1), 33, 1e-7);
    EXPECT_EQ(two.text("dt"), "dt and dt^2");
    const GridFit free =
        fit_free_power(on_grids(cells, [](double h) { return 5 - std::pow(h, 1.3); }), 0.05, 16, weights);
    EXPECT_NEAR(free.terms.at(0).power, 1.3, 1e-6);
    EXPECT_NEAR(free.limit, 5, 1e-8);
  }
}

// The line 2/3 + h/2 misses these by -1/6, 1/3 and -1/6, with one degree of freedom.
TEST(GridFit, HasTheStandardDeviationOfALinearRegression) {
  const std::vector<Sample> values{{3, 2}, {2, 2}, {1, 1}};
  const GridFit fit = fit_powers(values, {1}, Weights::equal);
  EXPECT_NEAR(fit.limit, 2.0 / 3, 1e-14);
  EXPECT_NEAR(fit.deviation, std::sqrt(1.0 / 6), 1e-14);
}

TEST(Uncertainty, IsTheErrorTimesTheSafetyFactor) {
  const auto factor = [](const std::vector<double>& cells, double order, double method_order) {
    const auto values = on_grids(cells, [&](double h) { return 1 + std::pow(h, order); });
    return uncertainty_of(values, method_order).value().half_width / (values.back().error - 1);
  };
  EXPECT_NEAR(factor({4, 8, 16}, 2, 2), 1.25, 1e-4);
  EXPECT_NEAR(factor({4, 8, 16}, 4, 4), 1.25, 1e-4);
  EXPECT_NEAR(factor({4, 8, 16}, 1.5, 2), 3, 1e-4);
  EXPECT_NEAR(factor({4, 8, 16, 32}, 1.5, 2), 1.25, 1e-4);
  EXPECT_GT(factor({4, 8, 16, 32}, 4, 2), 3);
}

// On 64 cells the value is 0.790924.
TEST(Uncertainty, IsNotNarrowedByTwoLevelsThatAgreeByLuck) {
  const std::vector<Sample> values{{1.0 / 16, 0.793906}, {1.0 / 24, 0.789163}, {1.0 / 32, 0.789031}};
  EXPECT_TRUE(uncertainty_of(values).value().holds(0.790924));
}

TEST(Uncertainty, IsNotGivenForValuesThatDiverge) {
  for (const std::vector<double>& cells : {std::vector<double>{8, 16, 32}, {10, 12, 15, 20, 24}}) {
    EXPECT_FALSE(uncertainty_of(on_grids(cells, [](double h) { return std::log(h); })));
    EXPECT_FALSE(uncertainty_of(on_grids(cells, [](double h) { return 1 + 1e-6 / h; })));
  }
  EXPECT_FALSE(uncertainty_of(std::vector<Sample>{{8, 1}, {4, -2}, {2, 4}, {1, -8}}));
  EXPECT_FALSE(uncertainty_of(std::vector<Sample>{{4, 1}, {2, NAN}, {1, 1}}));
}

TEST(Uncertainty, DoesNotDependOnUnitsOrOnAnOffset) {
  const std::vector<Sample> values{{0.1, 2.31}, {0.08, 2.24}, {0.06, 2.25}, {0.05, 2.19}, {0.04, 2.18}};
  std::vector<Sample> other = values;
  for (auto& [size, value] : other) {
    size *= 1e-6;
    value = 101325 - 40 * value;
  }
  EXPECT_NEAR(uncertainty_of(other).value().half_width / uncertainty_of(values).value().half_width, 40, 1e-3);
}

}  // namespace
}  // namespace nsverify::test
