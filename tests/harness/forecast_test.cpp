#include "harness/running/forecast.hpp"

#include <gtest/gtest.h>

namespace nsverify::test {
namespace {

TEST(Forecast, SharesTheWorkAmongTheCoresAndEndsAtZero) {
  Forecast on_two(1e9, 2);
  EXPECT_DOUBLE_EQ(2 * on_two.seconds_for_later(), Forecast(1e9, 1).seconds_for_later());
  on_two.begin_study(1e9);
  EXPECT_EQ(on_two.seconds_for_later(), 0);
}

TEST(Forecast, TakesTheUsualTimeWhereItIsKnownAndElseTheWork) {
  EXPECT_DOUBLE_EQ(Forecast(work_of(Cost{.work = 1e9, .usual_seconds = 30}), 2).seconds_for_later(), 15);
  EXPECT_EQ(work_of(Cost{.work = 1e9}), 1e9);
}

TEST(Forecast, LearnsThePaceOfASlowMachine) {
  Forecast forecast(1e9, 1);
  forecast.begin_study(9e8);
  forecast.book(9e8, 9000);
  EXPECT_NEAR(forecast.seconds_for_later(), 1000, 110);
}

}  // namespace
}  // namespace nsverify::test
