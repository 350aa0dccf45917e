#include "harness/planning/expectations.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/quantity.hpp"

namespace nsverify {
namespace {

// The orders that the user expects, of those `bounded`.
Values user_orders(const Settings& settings, const Strings& bounded) {
  Values orders;
  if (!settings.contains("expect")) return orders;
  at_place(settings.at("expect").place, [&] {
    for (const auto& text : settings.at("expect").values) {
      for (const auto& item : split_list(text)) {
        const Strings parts = split_list(item, "=");
        if (parts.size() != 2) refuse("expected QUANTITY=ORDER, as in u_l2h1=2, not {}", in_quotes(item));
        orders[match_name("error quantity", parts[0], bounded)] = read_number(parts[1], Range::positive);
      }
    }
  });
  return orders;
}

// No scheme declares an order for these, so they are judged only if the user does.
bool needs_no_bound(const Ladder& ladder, const std::string& quantity) {
  return quantity == "p_l2l2" || (quantity.ends_with("_linf") && norm_named(quantity, ladder.fields)) ||
         ladder.may_vanish(quantity);
}

void expect(Ladder& ladder, const Bounds& bounds, const Values& overrides, Smoothness smoothness) {
  ladder.unjudged_because = "no error with a bound is among the quantities";
  for (const auto& quantity : ladder.quantities()) {
    const std::string name(quantity.name);
    if (!bounds.contains(name) && overrides.contains(name) && needs_no_bound(ladder, name))
      ladder.expectations.push_back({name, overrides.at(name), {}, true});
    if (!bounds.contains(name) || !(ladder.shows(quantity) || overrides.contains(name))) continue;
    const Bound& bound = bounds.at(name);
    const double derived = expected_order(bound, ladder.path);
    if (overrides.contains(name)) {
      ladder.expectations.push_back({name, overrides.at(name), bound, true});
    } else if (smoothness == Smoothness::rough || ladder.setup().viscosity == 0) {
      ladder.unjudged_because = "the error bounds need a smooth solution and a positive viscosity";
    } else if (derived == 0 || std::isinf(derived)) {
      ladder.unjudged_because = bound.terms == std::vector{Term{}}
                                    ? "the scheme has no bound here: " + bound.source
                                    : fmt::format("the bound {} does not go to zero", to_string(bound));
    } else {
      ladder.expectations.push_back({name, derived, bound, false, smoothness == Smoothness::unknown});
    }
  }
  if (!ladder.expectations.empty()) ladder.unjudged_because.clear();
}

}  // namespace

double read_tolerance(const std::string& text) {
  const double tolerance = read_number(text, Range::positive);
  if (tolerance >= 1)
    refuse(
        "{} would pass a scheme that is a whole order too low; it is in orders, as in 0.15, and must be "
        "below 1",
        in_quotes(text));
  return tolerance;
}

std::string obstacle_to_orders(const Ladder& ladder) {
  const RunSettings& coarsest = ladder.runs.front().settings;
  if (coarsest.wants("stable_dt")) return "each level searches for its own time step";
  if (ladder.errors == ErrorSource::none) return "the problem has no errors to measure";
  if (ladder.chooses_steps && !ladder.in_tolerance)
    return "the scheme chooses its own steps; for its order, sweep its tolerance on one mesh";
  if (ladder.runs.size() == 1) return "one level has no order";
  if (coarsest.end_time != ladder.runs.back().settings.end_time) return "the levels end at different times";
  return "";
}

void set_expectations(std::span<Ladder> ladders, const Settings& settings, Smoothness smoothness,
                      const Engine& engine) {
  std::vector<Bounds> bounds;
  for (const auto& ladder : ladders) bounds.push_back(engine.bounds(ladder.setup()));
  Strings bounded;
  for (std::size_t i = 0; i < ladders.size(); ++i) {
    for (const auto& name : names_of(ladders[i].quantities())) {
      if ((bounds[i].contains(name) || needs_no_bound(ladders[i], name)) &&
          std::ranges::count(bounded, name) == 0)
        bounded.push_back(name);
    }
  }
  const Values overrides = user_orders(settings, bounded);
  for (std::size_t i = 0; i < ladders.size(); ++i) {
    Ladder& ladder = ladders[i];
    if (bounds[i].contains("u_l2")) {
      const double order = expected_order(bounds[i].at("u_l2"), ladder.path);
      ladder.method_order = std::isfinite(order) ? order : 0;
    }
    ladder.unjudged_because = obstacle_to_orders(ladder);
    if (ladder.unjudged_because.empty()) {
      expect(ladder, bounds[i], overrides, smoothness);
    } else if (!overrides.empty() && ladder.runs.size() > 1) {
      refuse("{}: no order can be checked, because {}", settings.at("expect").place, ladder.unjudged_because);
    }
  }
}

}  // namespace nsverify
