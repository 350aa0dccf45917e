#include "harness/judging/robustness.hpp"

#include <cmath>

#include "harness/judging/order_check.hpp"
#include "harness/model/outcome.hpp"

namespace nsverify {

void check_robustness(Check& check, const Claim& claim, const std::vector<Ladder>& ladders,
                      const SweepCurve& curve) {
  const auto setting_of = [&](std::size_t place) {
    const Sweep& sweep = ladders[curve[place]].sweep.value();
    return sweep.parameter + " = " + sweep.value;
  };
  std::vector<double> sizes;
  for (const std::size_t ladder : curve) {
    const Run& run = run_to_compare(ladders[ladder], claim.quantity);
    if (!run.result.finished() || !run.result.values.contains(claim.quantity)) {
      check.verdict = run.result.finished() ? Verdict::inconclusive : verdict_on_ending(run.result);
      check.reason = fmt::format(
          "With {}: {}", setting_of(sizes.size()),
          run.result.finished() ? "The run does not measure this quantity." : breakdown_sentence(run));
      return;
    }
    sizes.push_back(std::abs(run.result.values.at(claim.quantity)));
  }
  if (sizes[0] == 0) {
    check.reason = fmt::format("It is 0 at {}, so no ratio can be taken.", setting_of(0));
    return;
  }
  const auto largest = std::max_element(sizes.begin() + 1, sizes.end());
  check.observed = *largest / sizes[0];
  check.verdict = *check.observed <= claim.limit ? Verdict::pass : Verdict::fail;
  check.reason = fmt::format(
      "After the sweep's first value, the quantity is largest at {}. There it is {:.3g} times that at {}, "
      "which {} the limit {:g}.",
      setting_of(largest - sizes.begin()), *check.observed, setting_of(0),
      check.verdict == Verdict::pass ? "meets" : "misses", claim.limit);
}

}  // namespace nsverify
