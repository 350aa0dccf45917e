// The tiled factors alone, on matrices whose solutions are chosen first.
#include <Eigen/LU>
#include <numeric>

#include "fem/basics/communication.hpp"
#include "fem/solvers/lu/dissection.hpp"
#include "fem/solvers/lu/tiled_lu.hpp"
#include "fem/solvers/tiled_factors.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

using detail::TilePrecision;

// Convection and diffusion by five points on a square grid. Its rows are diagonally dominant by `reaction`.
struct FivePoints {
  explicit FivePoints(int side, double reaction = 1) : rows(side * side) {
    const Numbers wind = irregular_numbers(rows);
    for (int row = 0; row < rows; ++row) {
      const auto add = [&](bool exists, int column, double value) {
        if (!exists) return;
        pattern.columns.push_back(column);
        values.push_back(value);
      };
      add(row >= side, row - side, -1);
      add(row % side > 0, row - 1, -1 - wind[row]);
      add(true, row, 4 + reaction);
      add(row % side < side - 1, row + 1, -1 + wind[row]);
      add(row + side < rows, row + side, -1);
      pattern.row_starts.push_back(static_cast<int>(values.size()));
    }
  }

  std::unique_ptr<detail::ScalarSolver> factors(TilePrecision precision, double negligible,
                                                std::vector<bool> fixed = {}) const {
    detail::start_mpi();
    std::vector<int> numbers(rows);
    std::iota(numbers.begin(), numbers.end(), 0);
    fixed.resize(rows);
    auto solver = tiled_factors(precision, MPI_COMM_SELF, rows, numbers, fixed, negligible);
    solver->set(pattern, values);
    return solver;
  }

  // Of a solution whose entries are up to 1/2.
  double error_of(detail::ScalarSolver& solver, int components) const {
    const Numbers exact = irregular_numbers(static_cast<std::size_t>(rows) * components);
    Numbers x = multiply(pattern, values, exact, components);
    solver.solve(x.data(), x.data(), components);
    EXPECT_TRUE(std::isfinite(inner_product(x, x, x.size())));
    add_scaled(x, -1, exact);
    return largest_magnitude(x);
  }

  int rows;
  detail::Pattern pattern;
  Numbers values;
};

TEST(SparseLu, SolvesToRoundOffAtAnySizeAndForAllComponents) {
  for (const int side : {1, 2, 3, 8, 13, 150}) {
    const FivePoints matrix(side);
    EXPECT_EQ(detail::Dissection(matrix.pattern, matrix.rows, 32).parts > 1, side == 150);
    const auto factors = matrix.factors(TilePrecision::full, detail::below_round_off);
    for (const int components : {1, 2, 3}) EXPECT_LT(matrix.error_of(*factors, components), 1e-13) << side;
  }
}

TEST(SparseLu, TakesNewValuesOnTheSamePattern) {
  const auto factors = FivePoints(20).factors(TilePrecision::full, detail::below_round_off);
  const FivePoints other(20, 7);
  factors->set(other.pattern, other.values);
  EXPECT_LT(other.error_of(*factors, 2), 1e-13);
}

TEST(SparseLu, TakesFixedRowsAndColumnsForTheIdentitys) {
  FivePoints matrix(12);
  std::vector<bool> fixed(matrix.rows);
  for (int row = 0; row < matrix.rows; row += 5) fixed[row] = true;
  const auto factors = matrix.factors(TilePrecision::full, detail::below_round_off, fixed);
  for (int row = 0; row < matrix.rows; ++row) {
    for_row(matrix.pattern, row, [&](int column, int k) {
      if (fixed[row] || fixed[column]) matrix.values[k] = row == column ? 1 : 0;
    });
  }
  EXPECT_LT(matrix.error_of(*factors, 3), 1e-13);
}

// The matrix's condition number in the maximum norm is at most 9.
TEST(SparseLu, LosesOnlyWhatItRoundsOrDropsAndThenTakesLessMemory) {
  const FivePoints matrix(150);
  const auto single = matrix.factors(TilePrecision::single, 1e-10);
  const auto packed = matrix.factors(TilePrecision::packed, 1e-10);
  const auto incomplete = matrix.factors(TilePrecision::packed, 1e-3);
  EXPECT_LT(matrix.error_of(*single, 2), 9 * 1e-6);
  EXPECT_LT(matrix.error_of(*packed, 2), 9 * 2e-5);
  EXPECT_LT(matrix.error_of(*incomplete, 2), 9 * 1e-3);
  EXPECT_LT(packed->factor_bytes(), single->factor_bytes());
  EXPECT_LT(incomplete->factor_bytes(), packed->factor_bytes());
}

TEST(SparseLu, GivesNoFiniteSolutionAfterAZeroPivot) {
  FivePoints matrix(3);
  std::ranges::fill(matrix.values, 0);
  Numbers x(matrix.rows, 1.0);
  matrix.factors(TilePrecision::full, detail::below_round_off)->solve(x.data(), x.data(), 1);
  EXPECT_FALSE(std::isfinite(x[0]));
}

TEST(SparseLu, LeavesTheSchurComplementOnItsBorder) {
  using Factors = detail::TiledLu<detail::PackedTile>;
  constexpr int interior = 37;
  const FivePoints matrix(7);
  const int border = matrix.rows - interior;
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(matrix.rows, matrix.rows);
  std::vector<Factors::Source> sources;
  for (int row = 0; row < matrix.rows; ++row) {
    for_row(matrix.pattern, row, [&](int column, int k) {
      dense(row, column) = matrix.values[k];
      sources.push_back({row, column, k});
    });
  }
  Eigen::MatrixXd complement =
      dense.bottomRightCorner(border, border) - dense.bottomLeftCorner(border, interior) *
                                                    dense.topLeftCorner(interior, interior).inverse() *
                                                    dense.topRightCorner(interior, border);
  std::vector<int> places(interior);
  std::iota(places.begin(), places.end(), 0);
  for (const auto& [row, column, value] : Factors(sources, places, border, 0).factor(matrix.values))
    complement(row, column) -= value;
  EXPECT_LT(complement.cwiseAbs().maxCoeff(), 1e-5);  // it computes in single precision
}

}  // namespace
}  // namespace nsverify::test
