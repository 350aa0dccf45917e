#include "schemes/audit/mistakes.hpp"

#include <cmath>

#include "fem/measures/transfer.hpp"
#include "schemes/audit/explanation.hpp"
#include "schemes/audit/probe_problems.hpp"
#include "schemes/loop/stepper.hpp"
#include "schemes/loop/suitability.hpp"

namespace nsverify {
namespace {

const std::string& first_failure(const Examination& examination) {
  const auto has_offence = [&](const OrderInTime& order) {
    return order.verdict == Verdict::fail &&
           (order.offence == examination.offence() || !examination.offence());
  };
  return std::ranges::find_if(examination.orders, has_offence)->reason;
}

// Finds one mistake after the other, each under the remedies for those before.
class Search {
 public:
  std::vector<Mistake> mistakes_of(const Examination& smooth, const Trial& general) {
    try {
      if (smooth.verdict() != Verdict::fail) {
        name_wrong_start(examine(general, true));
      } else if (mend(smooth) && can_isolate_first_step(general)) {
        look_at_first_step(general);
      }
    } catch (const Breakdown& breakdown) {
      give_up(fmt::format("The run {}.", breakdown.what()));
    }
    return found_;
  }

 private:
  // Returns whether the remedies explain all that it has seen. One for a wrong time is exact only at its own
  // power of dt, so the search ends there.
  bool mend(const Examination& examination) {
    const auto power = examination.offence();
    const Explanation explanation =
        power ? explain(examination, suspects(examination.expansion.trial().problem, *power, false))
              : Explanation{};
    if (explanation.remedies.empty()) {
      give_up(first_failure(examination));
      return false;
    }
    for (const Remedy& remedy : explanation.remedies) {
      remedies_.push_back(remedy);
      found_.push_back(mistake_behind(remedy));
    }
    if (explanation.leaves_a_rest) {
      found_.push_back({.sentence = "A smaller part of the error remains, which no single term explains."});
      return false;
    }
    if (power > 0) return true;
    const Examination again = examine(remedied(examination.expansion.trial()), true);
    return !again.offence() || mend(again);
  }

  Trial remedied(Trial trial) const {
    trial.remedies = remedies_;
    trial.first_power = 1;
    return trial;
  }

  void give_up(const std::string& reason) {
    if (found_.empty()) {
      found_.push_back(
          {.sentence = reason + " No wrong weight or time of one term explains it, nor of two."});
    } else {
      found_.back().sentence +=
          " Another mistake may remain: audit the scheme again once this one is mended.";
    }
  }

  void name_wrong_start(const Examination& examination) {
    if (examination.verdict() != Verdict::fail) return;
    if (examination.offence() && can_isolate_first_step(examination.expansion.trial())) {
      const auto remedies =
          explain(examination, suspects(examination.expansion.trial().problem, *examination.offence(), true))
              .remedies;
      std::ranges::transform(remedies, std::back_inserter(found_), mistake_behind);
    }
    if (!found_.empty()) return;
    found_.push_back({"first-step", "weight", std::nullopt,
                      "The start is wrong, or not accurate enough, since the order holds where nothing "
                      "changes at first. " +
                          first_failure(examination)});
  }

  // Beside the mistakes of the later steps.
  void look_at_first_step(Trial general) {
    // The remedies' own inaccuracy leaves less than this, and a mistake of size 1e-3 leaves more.
    constexpr double least_c1 = 1e-4;
    general.takes_one_step = true;
    const Examination first = examine(remedied(general), false);
    if (!first.offence() || first.expansion.coefficient(Unknown::velocity, 1).size < least_c1) return;
    // The remedies are themselves a mistake in a first step that was right.
    const Examination plain = examine(general, false);
    if (!plain.offence()) return;
    const auto remedies = explain(first, suspects(general.problem, 1, true)).remedies;
    if (remedies.empty()) return give_up("");
    std::ranges::transform(remedies, std::back_inserter(found_), mistake_behind);
  }

  std::vector<Remedy> remedies_;
  std::vector<Mistake> found_;
};

}  // namespace

std::vector<Mistake> name_mistakes(const Examination& smooth, const Trial& general) {
  return Search().mistakes_of(smooth, general);
}

// No term acts on a uniform flow in a periodic box, and none at all in steps so short.
std::optional<Mistake> inconsistent_time_derivative(const Trial& trial) {
  constexpr int steps = 30;
  constexpr double dt = 1e-12;
  constexpr double round_off = 1e-9;
  const Problem problem = probe_problem(
      trial.setup,
      "domain = { box = [[0, 1], [0, 1]], periodic = ['x', 'y'] }\nsolution = { velocity = [1, 0.5], "
      "pressure = 0 }",
      "a uniform flow");
  const RunSettings settings{trial.setup, trial.cells, steps, steps * dt};
  double factor = 1;
  try {
    check_suitable(*trial.scheme, problem, settings);
    Discretisation on(problem, settings, trial.scheme->penalty_weights());
    Stepper stepper(*trial.scheme, on, trial.setup.conventions, true);
    History history = stepper.start(dt);
    for (int number = 1; number <= steps; ++number)
      stepper.append(history, stepper.advance(history, number, number * dt));
    factor = on.space.norm(history[0].flow.velocity) / on.space.norm(history[1].flow.velocity);
  } catch (const std::runtime_error&) {
    return std::nullopt;  // it refuses the box, or breaks down
  }
  if (!(std::abs(factor - 1) > round_off) || factor == 0) return std::nullopt;
  return Mistake{
      "inertia", "weight", 1 / factor - 1,
      fmt::format("The weights of the time derivative do not add up to zero: each step, however short, "
                  "multiplies a uniform flow by {:.6g}.",
                  factor)};
}

}  // namespace nsverify
