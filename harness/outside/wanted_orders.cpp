#include "harness/outside/wanted_orders.hpp"

#include <algorithm>
#include <boost/regex.hpp>
#include <cmath>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// It skips the names of functions, and the e in 1e-3.
Strings names_in_formula(const std::string& formula) {
  static const boost::regex name(R"((?<![\w.])[A-Za-z_]\w*\b(?!\s*\())");
  Strings names(boost::sregex_token_iterator(formula.begin(), formula.end(), name), {});
  std::erase(names, "pi");
  return names;
}

// Its exponents show when h or dt is halved.
Term power_in(const Expression& term, Variables labels) {
  const auto at = [&](double h, double dt) {
    labels["h"] = h;
    labels["dt"] = dt;
    return std::log2(evaluate(term, labels));
  };
  const auto clean = [](double exponent) { return std::round(exponent * 1e9) / 1e9 + 0.0; };
  const Term power{clean(at(1, 1) - at(0.5, 1)), clean(at(1, 1) - at(1, 0.5))};
  if (!(std::abs(at(1, 1) - at(1.0 / 8, 1.0 / 32) - 3 * power.h - 5 * power.dt) < 1e-6))
    refuse("a bound is a sum of powers, as in h^3 + h*dt + dt^2");
  return power;
}

Bound bound_in(const std::string& formula, const Variables& labels) {
  static const boost::regex big_o(R"(\bO\s*\()");
  Strings names{"h", "dt"};
  for (const auto& [name, value] : labels) names.push_back(name);
  const Expression sum = parse_expression(boost::regex_replace(formula, big_o, "\\("), names);
  Bound bound{.source = "as given"};
  for (const auto& term : sum.kind == Expression::Kind::sum ? sum.operands : std::vector{sum})
    bound.terms.push_back(power_in(term, labels));
  return bound;
}

}  // namespace

bool WantedOrder::is_exponential() const {
  return same_name(formula, "exponential") || same_name(formula, "spectral");
}

Strings WantedOrder::labels() const {
  Strings names = is_exponential() ? Strings{} : names_in_formula(formula);
  std::erase_if(names, [](const auto& word) {
    return word == "h" || word == "dt" || !std::isfinite(std::atof(word.c_str()));
  });
  return names;
}

Expectation WantedOrder::on(const Variables& known, const Path& path, bool knows_h, bool knows_dt) const {
  Expectation expectation{.quantity = name, .order = exponential_order, .from_user = true};
  if (is_exponential()) return expectation;
  at_place("--expect", [&] {
    const Strings names = names_in_formula(formula);
    const auto has = [&](const char* size) { return std::ranges::count(names, size) > 0; };
    if (!has("h") && !has("dt")) {
      expectation.order = read_number(formula, Range::positive, known);
      return;
    }
    for (const auto& [size, is_known] : {std::pair("h", knows_h), {"dt", knows_dt}}) {
      if (has(size) && !is_known)
        refuse("{} holds {}, and it is not known how that changes from level to level", in_quotes(formula),
               size);
    }
    expectation.bound = bound_in(formula, known);
    expectation.order = expected_order(expectation.bound, path);
    expectation.from_user = false;
    const auto grows = [&](const Term& term) { return path.order_of(term) < 0; };
    if (!std::isnormal(expectation.order) || std::ranges::any_of(expectation.bound.terms, grows))
      refuse("the bound {} does not shrink along these levels", in_quotes(formula));
  });
  return expectation;
}

std::vector<WantedOrder> read_wanted_orders(const Strings& texts) {
  std::vector<WantedOrder> orders;
  const auto add = [&](const std::string& item) {
    const std::size_t sign = item.rfind('=');
    if (sign != std::string::npos) {
      if (trim(item.substr(0, sign)).empty())
        refuse("--expect: expected ORDER or NAME=ORDER, not {}", in_quotes(item));
      orders.push_back({trim(item.substr(0, sign)), trim(item.substr(sign + 1))});
    } else if (const WantedOrder order{"", trim(item)}; orders.empty() || !orders[0].name.empty()) {
      orders.insert(orders.begin(), order);
    } else if (order.is_exponential()) {
      orders[0] = order;  // the answer to a question
    } else {
      refuse("--expect: two orders have no name; write NAME=ORDER");
    }
  };
  for (const auto& text : texts) {
    const Strings items = split_list(text);
    const auto is_pair = [](const std::string& item) { return item.find('=') != std::string::npos; };
    // A name may hold commas of its own.
    for (const auto& item : std::ranges::all_of(items, is_pair) ? items : Strings{text}) add(item);
  }
  for (const auto& order : orders) {
    if (names_in_formula(order.formula).empty()) order.on({}, {});
  }
  return orders;
}

Strings read_error_names(const Strings& texts) {
  Strings names;
  for (const auto& text : texts) {
    for (const auto& name : split_list(text)) names.push_back(name);
    if (trim(text).empty() || std::ranges::count(names, "") > 0)
      refuse("--errors: expected names such as L2,H1, not {}", in_quotes(text));
  }
  return names;
}

std::vector<WantedValue> read_wanted_values(const Strings& texts) {
  std::vector<WantedValue> values;
  for (const auto& text : texts) {
    const std::size_t sign = text.rfind('=');
    WantedValue& value = values.emplace_back(WantedValue{trim(text.substr(0, sign))});
    value.is_last = value.name.starts_with("last(") && value.name.ends_with(')');
    if (value.is_last) value.name = trim(value.name.substr(5, value.name.size() - 6));
    if (value.name.empty()) refuse("--values: expected NAME or NAME=EXACT, not {}", in_quotes(text));
    if (sign != std::string::npos)
      value.exact = at_place("--values", [&] { return read_number(text.substr(sign + 1)); });
    if (std::ranges::count(values, value.name, &WantedValue::name) > 1)
      refuse("--values: {} is given twice", in_quotes(value.name));
  }
  return values;
}

}  // namespace nsverify
