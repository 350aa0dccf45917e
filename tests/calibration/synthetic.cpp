#include "tests/calibration/synthetic.hpp"

#include <array>
#include <cmath>
#include <functional>

#include "tests/support/dice.hpp"

namespace nsverify::test {
namespace {

// Sizes start at 1 here, so that a coefficient is a term's share on the coarsest level.
struct Draft {
  Dice& dice;
  std::vector<double> sizes;
  double order;
  JudgeOptions options{};
};

using Factor = std::function<double(double h)>;  // on h^order

Factor clean(Draft& /*draft*/) {
  return [](double) { return 1; };
}

Factor from_above(Draft& draft) {
  return [a = draft.dice.on_log_scale(0.2, 5), q = draft.dice.one_of({1, 2})](double h) {
    return 1 + a * std::pow(h, q);
  };
}

Factor from_below(Draft& draft) {
  return [faster = from_above(draft)](double h) { return 1 / faster(h); };
}

// The two terms cancel just before the first level, or somewhere up to the second.
Factor cancelling(Draft& draft) {
  return [zero = draft.dice.on_log_scale(draft.sizes[1], 3), q = draft.dice.one_of({1, 2})](double h) {
    return std::abs(1 - std::pow(h / zero, q));
  };
}

Factor noisy(Draft& draft) {
  return [&dice = draft.dice, size = draft.dice.between(0.01, 0.05)](double) {
    return 1 + dice.between(-size, size);
  };
}

Factor bent_and_noisy(Draft& draft) {
  return [bend = (draft.dice.one_of({0, 1}) > 0 ? from_above : from_below)(draft),
          noise = noisy(draft)](double h) { return bend(h) * noise(h); };
}

// A floor of irregular height, which is as large as the error somewhere after the third level. The judge is
// told a bound on it.
Factor on_a_floor(Draft& draft) {
  draft.order = std::max(draft.order, 0.5);  // or no floor would be met
  const double floor =
      std::pow(draft.dice.on_log_scale(draft.sizes.back() / 2, draft.sizes[2] / 2), draft.order);
  (draft.dice.one_of({0, 1}) > 0 ? draft.options.round_off : draft.options.solver_floor) =
      std::min(floor * draft.dice.on_log_scale(10, 100), std::pow(draft.sizes[1], draft.order));
  return [&draft, floor](double h) {
    return 1 + draft.dice.between(0.5, 1.5) * floor / std::pow(h, draft.order);
  };
}

// On the finest level it is from a quarter of the size of the right term to ten times that.
Factor late_term(Draft& draft, double orders_lost) {
  return [share = draft.dice.on_log_scale(0.25, 10), finest = draft.sizes.back(), orders_lost](double h) {
    return 1 + share * std::pow(finest / h, orders_lost);
  };
}

Factor late_lower_order(Draft& draft) {
  return late_term(draft, std::min(draft.order, draft.dice.one_of({0.5, 1, 1})));
}

Factor stalling(Draft& draft) {
  return late_term(draft, draft.order);
}

struct Family {
  const char* name;
  Factor (*factor)(Draft&);
  enum { right, loses_order, wrong_by_itself } truth;
};

constexpr std::array<Family, 16> families{
    {{"clean", clean, Family::right},
     {"rates from above", from_above, Family::right},
     {"rates from below", from_below, Family::right},
     {"terms that cancel", cancelling, Family::right},
     {"noise", noisy, Family::right},
     {"a bend and noise", bent_and_noisy, Family::right},
     {"a floor", on_a_floor, Family::right},
     {"order lost", clean, Family::loses_order},
     {"order lost, rates from above", from_above, Family::loses_order},
     {"order lost, rates from below", from_below, Family::loses_order},
     {"order lost, terms that cancel", cancelling, Family::loses_order},
     {"order lost, noise", noisy, Family::loses_order},
     {"order lost, a bend and noise", bent_and_noisy, Family::loses_order},
     {"order lost, a floor", on_a_floor, Family::loses_order},
     {"a late term of lower order", late_lower_order, Family::wrong_by_itself},
     {"a stall", stalling, Family::wrong_by_itself}}};

std::vector<double> draw_sizes(Dice& dice) {
  std::vector<double> sizes(static_cast<std::size_t>(dice.one_of({3, 4, 5, 6, 7})), 1);
  const bool halving = dice.one_of({0, 1}) > 0;
  for (std::size_t i = 1; i < sizes.size(); ++i)
    sizes[i] = sizes[i - 1] / (halving ? 2 : dice.between(1.3, 2.5));
  return sizes;
}

}  // namespace

std::vector<Synthetic> synthetic_ladders(unsigned seed, int per_family) {
  Dice dice(seed);
  std::vector<Synthetic> ladders;
  for (const Family& family : families) {
    for (int i = 0; i < per_family; ++i) {
      const double expected = dice.one_of({1, 1.5, 2, 2, 3, 4});
      const double lost = family.truth == Family::loses_order ? dice.one_of({0.5, 1}) : 0;
      Draft draft{dice, draw_sizes(dice), expected - lost};
      const Factor factor = family.factor(draft);
      Synthetic ladder{family.name,   family.truth == Family::right, expected, {},
                       draft.options, family.factor == on_a_floor};
      for (const double h : draft.sizes) ladder.samples.push_back({h, std::pow(h, draft.order) * factor(h)});
      ladders.push_back(ladder);
    }
  }
  return ladders;
}

}  // namespace nsverify::test
