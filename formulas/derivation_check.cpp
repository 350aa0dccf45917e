#include "formulas/derivation_check.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "formulas/formula_text.hpp"
#include "formulas/taylor_series.hpp"
#include "formulas/typed_formula.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/expression_parser.hpp"

namespace nsverify {
namespace {

// A series then has at most 256 coefficients.
constexpr int highest_checked_derivative = 12;

// Multiplying out, as of (x - t)^4, rounds in proportion to a formula's largest value and not its local one.
constexpr double share_of_largest_value = 1e-9;

// The typed formulas at one point.
class TypedValues {
 public:
  explicit TypedValues(const Variables& point) : point_(point) {}

  Rounded of(const Formula& formula) {
    return formula.typed() ? series(*formula.typed(), {}).value() : Rounded{NAN, NAN};
  }

 private:
  using Orders = TaylorSeries::Orders;

  const TaylorSeries& series(const TypedFormula& node, const Orders& orders) {
    const std::pair key{&node, orders};
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    // Only a choice has a value where one of its operands has none.
    const auto has_value = [&](const auto& operand) { return series(*operand, orders).value().is_known(); };
    const bool is_defined =
        node.text == "if" || node.text == "diff" || std::ranges::all_of(node.operands, has_value);
    return known_.emplace(key, is_defined ? expand(node, orders) : TaylorSeries::unknown(orders))
        .first->second;
  }

  TaylorSeries expand(const TypedFormula& node, const Orders& orders) {
    using enum Expression::Kind;
    const auto operand = [&](std::size_t i) -> auto& {
      return series(*node.operands[i], orders);
    };
    switch (node.kind) {
      case number:
        return {orders, Rounded::given(node.value)};
      case name:
        return named(node.text, orders);
      case sum:
      case product: {
        TaylorSeries total = operand(0);
        for (std::size_t i = 1; i < node.operands.size(); ++i)
          total = node.kind == sum ? total + operand(i) : total * operand(i);
        return total;
      }
      case negative:
        return -operand(0);
      case reciprocal:
        return operand(0).power(Rounded{-1, 0});
      case power:
        return operand(0).power(operand(1));
      case call:
        break;
    }
    return called(node, orders);
  }

  TaylorSeries named(const std::string& name, const Orders& orders) const {
    const Rounded value = Rounded::given(name == "pi" ? std::numbers::pi : point_.at(name));
    const auto axis = name.size() == 1 ? std::string_view("xyzt").find(name) : std::string_view::npos;
    if (axis == std::string_view::npos) return {orders, value};
    return TaylorSeries::variable(orders, static_cast<int>(axis), value);
  }

  TaylorSeries called(const TypedFormula& node, const Orders& orders) {
    const auto operand = [&](std::size_t i) -> auto& {
      return series(*node.operands[i], orders);
    };
    const auto chosen = [&](const TaylorSeries& condition, const TaylorSeries& a, const TaylorSeries& b) {
      const Rounded sign = condition.value();
      if (!sign.is_known() || std::abs(sign.value) < sign.error) return TaylorSeries::unknown(orders);
      return sign.value > 0 ? a : b;
    };
    const std::string& name = node.text;
    if (name == "diff") {
      if (std::accumulate(orders.begin(), orders.end(), 0) == highest_checked_derivative)
        return TaylorSeries::unknown(orders);
      const int axis = static_cast<int>(node.value);
      Orders higher = orders;
      ++higher[axis];
      const TaylorSeries& function = series(*node.operands[0], higher);
      return function.value().is_known() ? function.derivative(axis) : TaylorSeries::unknown(orders);
    }
    if (name == "if") return chosen(operand(0), operand(1), operand(2));
    if (name == "abs") return chosen(operand(0), operand(0), -operand(0));
    if (name == "max") return chosen(operand(0) + -operand(1), operand(0), operand(1));
    if (name == "min") return chosen(operand(0) + -operand(1), operand(1), operand(0));
    if (name == "atan2") return operand(0).angle_with(operand(1));
    if (name.starts_with("bessel")) return operand(1).bessel(name.back(), operand(0).value().value);
    return operand(0).function(name);
  }

  const Variables& point_;
  std::map<std::pair<const TypedFormula*, Orders>, TaylorSeries> known_;
};

struct Comparison {
  const Variables* point;
  Rounded typed;
  double derived;
};

// A thin layer may overflow far from itself, so a value that is not finite counts only if all are.
const Comparison* first_mismatch(const std::vector<Comparison>& comparisons) {
  double largest = 0;
  for (const auto& comparison : comparisons) largest = std::max(largest, std::abs(comparison.typed.value));
  const auto is_finite = [](const Comparison& comparison) { return std::isfinite(comparison.derived); };
  if (!comparisons.empty() && std::ranges::none_of(comparisons, is_finite)) return comparisons.data();
  const auto found = std::ranges::find_if(comparisons, [&](const Comparison& comparison) {
    return is_finite(comparison) && std::abs(comparison.derived - comparison.typed.value) >
                                        comparison.typed.error + share_of_largest_value * largest;
  });
  return found == comparisons.end() ? nullptr : &*found;
}

std::string point_text(const Variables& point) {
  Strings parts;
  for (const auto& [name, value] : point) parts.push_back(fmt::format("{} = {:.6g}", name, value));
  return join(parts, ", ");
}

}  // namespace

bool check_derivation(const Formulas& formulas, const DerivedValues& derived, const SamplePoints& points,
                      const std::string& what) {
  std::vector<std::vector<Comparison>> comparisons(formulas.size());
  for (const Variables& point : points) {
    TypedValues typed(point);
    const std::vector<double> values = derived(point);
    for (std::size_t c = 0; c < formulas.size(); ++c) {
      if (const Rounded value = typed.of(formulas[c]); value.is_known())
        comparisons[c].push_back({&point, value, values[c]});
    }
  }
  for (std::size_t c = 0; c < formulas.size(); ++c) {
    if (const Comparison* wrong = first_mismatch(comparisons[c]))
      refuse(
          "{}{} fails its numerical check: at {} it was derived as {:.10g}, but the formulas as typed give "
          "{:.10g}. Write them with numbers nearer to 1, and please report this as a fault of nsverify",
          formulas.size() > 1 ? fmt::format("component {} of ", c + 1) : "", what, point_text(*wrong->point),
          wrong->derived, wrong->typed.value);
  }
  return std::ranges::none_of(comparisons, &std::vector<Comparison>::empty);
}

bool check_printed(const Formulas& formulas, const SamplePoints& points, const std::string& what) {
  // A parameter's own name might be read back as a function's.
  std::map<std::string, std::string> renamed;
  for (const auto& [name, value] : points.at(0)) renamed[name] = "given_" + name;
  int count = 0;
  const Statements printed =
      statements_for(formulas, Language::python, renamed, [&] { return fmt::format("c{}", ++count); });
  std::vector<Expression> definitions;
  std::vector<Expression> results;
  for (const auto& definition : printed.definitions) definitions.push_back(parse_printed(definition.text));
  for (const auto& result : printed.results) results.push_back(parse_printed(result));
  const auto derived = [&](const Variables& point) {
    Variables known;
    for (const auto& [name, value] : point) known[renamed.at(name)] = value;
    for (std::size_t i = 0; i < definitions.size(); ++i)
      known[printed.definitions[i].name] = evaluate(definitions[i], known);
    std::vector<double> values(results.size());
    std::ranges::transform(results, values.begin(),
                           [&](const auto& result) { return evaluate(result, known); });
    return values;
  };
  return check_derivation(formulas, derived, points, what);
}

SamplePoints points_anywhere(const Strings& variables, const Strings& parameters) {
  // Multiples of the golden ratio spread evenly, and meet no kink at a round number.
  double spread = 0;
  const auto next = [&] { return spread = std::fmod(spread + std::numbers::phi, 1.0); };
  SamplePoints points;
  for (const double size : {1., 1., 1., 1., 1., 1., 1., 1., -1., -1., 4., 4., 30., 1e3, 1e-2, 1e-4, 1e-8}) {
    Variables& point = points.emplace_back();
    for (const auto& name : variables) point[name] = (name == "t" ? std::abs(size) : size) * next();
    for (const auto& name : parameters) point[name] = 0.25 + 2 * next();
  }
  return points;
}

}  // namespace nsverify
