#include "harness/campaign/order_inquiry.hpp"

#include <algorithm>

#include "harness/judging/order_check.hpp"

namespace nsverify {

void OrderInquiry::judge() {
  Check again = check_order(ladder, expectation, follow_up);
  again.ladder = check.ladder;
  again.known_verdict = check.known_verdict;
  again.known_because = check.known_because;
  check = std::move(again);
}

std::vector<OrderInquiry> inquiries_of(Outcome& outcome) {
  std::vector<OrderInquiry> inquiries;
  for (Check& check : outcome.checks) {
    Ladder& ladder = outcome.ladders[check.ladder];
    const auto expectation = std::ranges::find(ladder.expectations, check.quantity, &Expectation::quantity);
    if (check.kind == "order" && expectation != ladder.expectations.end())
      inquiries.push_back({ladder, *expectation, check});
  }
  return inquiries;
}

}  // namespace nsverify
