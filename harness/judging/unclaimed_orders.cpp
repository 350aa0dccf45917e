#include "harness/judging/unclaimed_orders.hpp"

namespace nsverify {

void excuse_unclaimed_orders(Outcome& outcome) {
  const auto misses_unclaimed_order = [&](const Check& check) {
    const Ladder& ladder = outcome.ladders[check.ladder];
    const auto expectation = std::ranges::find(ladder.expectations, check.quantity, &Expectation::quantity);
    return ladder.may_lose_order && check.kind == "order" && check.verdict != Verdict::pass &&
           check.observed && !check.known_verdict && expectation != ladder.expectations.end() &&
           !expectation->from_user;
  };
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    Ladder& ladder = outcome.ladders[i];
    for (const auto& [verdict, words] :
         {std::pair{Verdict::fail, "loses its order"}, {Verdict::inconclusive, "does not show its order"}}) {
      Strings orders;
      for (const Check& check : outcome.checks) {
        if (check.ladder == i && check.verdict == verdict && misses_unclaimed_order(check))
          orders.push_back(
              fmt::format("{} has {:.2f} for {:g}", check.quantity, *check.observed, check.expected));
      }
      if (orders.empty()) continue;
      ladder.notices.push_back(fmt::format("{} {} on uneven steps, for which it claims no order: {}.",
                                           ladder.scheme_label(), words, join(orders, ", ")));
      ladder.unjudged_because = "the scheme does not claim its order on uneven steps";
    }
  }
  std::erase_if(outcome.checks, misses_unclaimed_order);
}

}  // namespace nsverify
