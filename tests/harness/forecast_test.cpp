#include "harness/running/forecast.hpp"

#include <gtest/gtest.h>

namespace nsverify::test {
namespace {

TEST(Forecast, SharesTheWorkAmongTheCoresAndEndsAtZero) {
  Forecast on_two(100, 2);
  EXPECT_DOUBLE_EQ(on_two.seconds_for_later(), 50);
  on_two.begin_study(100);
  EXPECT_EQ(on_two.seconds_for_later(), 0);
}

TEST(Forecast, LearnsThePaceOfASlowMachine) {
  Forecast forecast(100, 1);
  forecast.begin_study(90);
  forecast.book(90, 9000);
  EXPECT_NEAR(forecast.seconds_for_later(), 1000, 110);
}

}  // namespace
}  // namespace nsverify::test
