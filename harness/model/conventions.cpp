#include "harness/model/conventions.hpp"

#include <algorithm>

#include "harness/model/setting_value.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/expression.hpp"

namespace nsverify {
namespace {

constexpr int max_rule_count = 16;

// The names stand in the order of their enumerations.
const Strings start_names{"auto", "stokes", "stokes-with-pressure", "l2", "interpolant"};
const Strings spacing_names{"no", "alternating", "random"};
const Strings rule_names{"auto", "gauss", "trapezoid"};

std::string spelling_of(const CellRule& rule) {
  const std::string& name = rule_names[static_cast<std::size_t>(rule.kind)];
  return rule.kind == CellRule::Kind::usual ? name : fmt::format("{}-{}", name, rule.count);
}

std::string read_assembly_rule(const std::string& text) {
  const CellRule rule = read_cell_rule(text);
  if (rule.kind == CellRule::Kind::trapezoid)
    refuse("the trapezoid rule is for the errors alone; the forms take auto or gauss-N");
  return spelling_of(rule);
}

}  // namespace

Start read_start(std::string_view text) {
  return static_cast<Start>(std::ranges::find(start_names, match_name("start", text, start_names)) -
                            start_names.begin());
}

Spacing read_spacing(std::string_view text) {
  return static_cast<Spacing>(std::ranges::find(spacing_names, match_name("value", text, spacing_names)) -
                              spacing_names.begin());
}

CellRule read_cell_rule(std::string_view text) {
  const std::size_t dash = text.find_first_of("-_:");
  const std::string name = match_name("rule", trim(text.substr(0, dash)), rule_names);
  const auto kind = static_cast<CellRule::Kind>(std::ranges::find(rule_names, name) - rule_names.begin());
  if ((kind == CellRule::Kind::usual) != (dash == std::string_view::npos))
    refuse("expected auto, gauss-N or trapezoid-N, as in gauss-3, not {}", in_quotes(text));
  return {kind, kind == CellRule::Kind::usual ? 0 : read_count(text.substr(dash + 1), max_rule_count)};
}

Conventions conventions_from(const Settings& settings) {
  const auto read = [&](const char* key, auto& value, auto convert) {
    value = setting_or(settings, key, value, convert);
  };
  Conventions conventions;
  read("start", conventions.start, [](const auto& text) { return match_name("start", text, start_names); });
  read("quadrature", conventions.quadrature, read_assembly_rule);
  read("error_quadrature", conventions.error_quadrature,
       [](const auto& text) { return spelling_of(read_cell_rule(text)); });
  read("sums_from", conventions.sums_from, [](const std::string& text) {
    if (text != "0" && text != "1") refuse("the sums begin at step 0 or 1, not {}", in_quotes(text));
    return text == "0" ? 0 : 1;
  });
  read("uneven", conventions.uneven,
       [](const auto& text) { return match_name("value", text, spacing_names); });
  read("history", conventions.history, [](const auto& text) {
    return match_name("value", text, {"own", "exact"});
  });
  // A flag has no text, and a study file says true or false.
  const auto is_set = [](const std::string& text) {
    return text.empty() || match_name("value", text, {"true", "false"}) == "true";
  };
  read("steady", conventions.steady, is_set);
  read("relative", conventions.relative, is_set);
  return conventions;
}

std::string to_string(const Conventions& conventions) {
  const Conventions usual;
  Strings parts;
  if (conventions.start != usual.start) parts.push_back("start=" + conventions.start);
  if (conventions.quadrature != usual.quadrature) parts.push_back("quadrature=" + conventions.quadrature);
  if (conventions.error_quadrature != usual.error_quadrature)
    parts.push_back("error-quadrature=" + conventions.error_quadrature);
  if (conventions.sums_from != usual.sums_from)
    parts.push_back(fmt::format("sums-from={}", conventions.sums_from));
  if (conventions.uneven != usual.uneven) parts.push_back("uneven=" + conventions.uneven);
  if (conventions.history != usual.history) parts.push_back("history=" + conventions.history);
  if (conventions.steady) parts.emplace_back("steady");
  if (conventions.relative) parts.emplace_back("relative");
  return join(parts, ", ");
}

}  // namespace nsverify
