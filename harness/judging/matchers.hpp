// The judge as a GoogleTest matcher.
#pragma once

// deal.II has a macro of this name, and gmock a function.
#pragma push_macro("Assert")
#undef Assert
#include <gmock/gmock.h>
#pragma pop_macro("Assert")

#include <ostream>
#include <vector>

#include "harness/judging/judge.hpp"

namespace nsverify {

inline std::ostream& operator<<(std::ostream& out, const Sample& sample) {
  return out << sample.error << " at " << sample.size;
}

class OrderMatcher {
 public:
  using is_gtest_matcher = void;

  OrderMatcher(double order, JudgeOptions options) : order_(order), options_(std::move(options)) {}

  // NOLINTBEGIN(readability-identifier-naming): GoogleTest's interface
  template <class Samples>
  bool MatchAndExplain(const Samples& samples, std::ostream* explanation) const {
    const Judgement judgement = judge({std::begin(samples), std::end(samples)}, order_, options_);
    if (explanation != nullptr) *explanation << to_string(judgement.verdict) << ": " << judgement.reason;
    return judgement.verdict == Verdict::pass;
  }
  void DescribeTo(std::ostream* out) const { *out << "converges at order " << order_ << " or higher"; }
  void DescribeNegationTo(std::ostream* out) const { *out << "is not shown to converge at order " << order_; }
  // NOLINTEND(readability-identifier-naming)

 private:
  double order_;
  JudgeOptions options_;
};

/// A GoogleTest matcher on `Sample`s: EXPECT_THAT(samples, converges_at_order(2)). Only a pass matches.
inline OrderMatcher converges_at_order(double order, JudgeOptions options = {}) {
  return {order, std::move(options)};
}

}  // namespace nsverify
