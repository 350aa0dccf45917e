// How often the uncertainty holds the limit. NSVERIFY_SEED chooses other ladders.
#include "harness/judging/uncertainty.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

#include "harness/judging/richardson.hpp"
#include "tests/calibration/real_ladders.hpp"

namespace nsverify::test {
namespace {

struct Coverage {
  double ladders = 0;
  double held = 0;
  double held_by_gci = 0;
  std::vector<double> widths;  ///< over the true error, where an uncertainty is given

  void add(const RealLadder& ladder, const std::optional<Uncertainty>& uncertainty) {
    const double error = std::abs(ladder.values.back().error - ladder.limit);
    const auto richardson = extrapolate_levels(ladder.values);
    ++ladders;
    if (richardson && error <= richardson->band) ++held_by_gci;
    if (!uncertainty) return;
    if (uncertainty->holds(ladder.limit)) ++held;
    widths.push_back(uncertainty->half_width / error);
  }

  double given() const { return static_cast<double>(widths.size()); }
  double median_width() {
    std::ranges::sort(widths);
    return widths.at(widths.size() / 2);
  }
};

TEST(UncertaintyCalibration, HoldsTheLimitOfRealLaddersAndIsNotWide) {
  const char* seed = std::getenv("NSVERIFY_SEED");
  std::map<std::string, Coverage> rows;
  for (const RealLadder& ladder : real_ladders(seed == nullptr ? 1 : std::stoi(seed), 1400)) {
    const auto uncertainty = uncertainty_of(ladder.values, ladder.method_order);
    const std::string grids = fmt::format("{} {} grids", ladder.values.size() == 3 ? "3" : "4 to 6",
                                          ladder.has_close_grids ? "close" : "well-spaced");
    for (const std::string& row : {std::string("all"), grids, "kind: " + ladder.kind})
      rows[row].add(ladder, uncertainty);
  }
  fmt::print(
      "| ladders | number | held | missed | said not to converge | median over the error | held by the GCI "
      "|\n"
      "|:--|--:|--:|--:|--:|--:|--:|\n");
  for (auto& [name, row] : rows) {
    const double percent = 100 / row.ladders;
    fmt::print("| {} | {} | {:.1f}% | {:.1f}% | {:.1f}% | {:.1f} | {:.1f}% |\n", name, row.ladders,
               percent * row.held, percent * (row.given() - row.held), percent * (row.ladders - row.given()),
               row.median_width(), percent * row.held_by_gci);
  }
  Coverage& all = rows.at("all");
  EXPECT_GE(all.held, 0.95 * all.ladders);
  EXPECT_LE(all.median_width(), 4);
}

}  // namespace
}  // namespace nsverify::test
