// How the audit words a mistake of a given size.
#include "schemes/audit/suspects.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

TEST(SizeOfAMistake, HasTwoDigitsAndAtMostTwelveDecimals) {
  const auto late_by = [](double steps) { return mistake_behind({{Part::forcing, 1}, steps}).sentence; };
  EXPECT_EQ(late_by(0.5), "The forcing is taken 0.50 steps late.");
  EXPECT_EQ(late_by(-0.00123), "The forcing is taken 0.0012 steps early.");
  EXPECT_EQ(late_by(100), "The forcing is taken 100 steps late.");
  // The search starts each suspect at the size 0, whose logarithm is no integer.
  EXPECT_EQ(late_by(0), "The forcing is taken 0.000000000000 steps early.");
}

}  // namespace
}  // namespace nsverify::test
