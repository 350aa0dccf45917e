#include "formulas/printer.hpp"

#include <algorithm>
#include <cmath>

#include "formulas/balancing.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {

Printer::Printer(Language language, Substitute substitute)
    : language_(language),
      syntax_(syntax_of(language)),
      is_latex_(language == Language::latex),
      substitute_(std::move(substitute)) {}

std::string Printer::whole(const GiNaC::ex& expression) const {
  const Piece& piece = print(expression);
  if (!piece.negative) return piece.text;
  if (symbols::is_bracket(expression)) return whole(expression.op(0));
  if (piece.binding == Binding::sum) return joined(terms_of(expression), false);
  return "-" + piece.text;
}

const Printer::Piece& Printer::print(const GiNaC::ex& expression) const {
  if (const auto known = printed_.find(expression); known != printed_.end()) return known->second;
  const auto other = substitute_ ? substitute_(expression) : std::nullopt;
  return printed_.emplace(expression, other ? *other : spell(expression)).first->second;
}

bool Printer::is_reciprocal(const GiNaC::ex& factor) {
  return GiNaC::is_a<GiNaC::power>(factor) && GiNaC::is_a<GiNaC::numeric>(factor.op(1)) &&
         factor.op(1).info(GiNaC::info_flags::negative);
}

Printer::Piece Printer::spell(const GiNaC::ex& expression) const {
  if (symbols::is_bracket(expression)) return print(expression.op(0));
  if (GiNaC::is_a<GiNaC::add>(expression)) {
    const auto terms = terms_of(expression);
    return {joined(terms, terms[0].negative), Binding::sum, terms[0].negative};
  }
  if (GiNaC::is_a<GiNaC::mul>(expression)) return product({expression.begin(), expression.end()});
  if (is_reciprocal(expression)) return product({expression});
  if (GiNaC::is_a<GiNaC::power>(expression)) return power(expression.op(0), expression.op(1));
  if (GiNaC::is_a<GiNaC::function>(expression)) return call(GiNaC::ex_to<GiNaC::function>(expression));
  if (GiNaC::is_a<GiNaC::numeric>(expression)) return number(GiNaC::ex_to<GiNaC::numeric>(expression));
  const std::string name =
      GiNaC::is_a<GiNaC::symbol>(expression) ? GiNaC::ex_to<GiNaC::symbol>(expression).get_name() : "pi";
  return {is_latex_ ? latex_symbol(name) : name};
}

std::string Printer::bracketed(const std::string& text) const {
  return is_latex_ ? "\\left(" + text + "\\right)" : "(" + text + ")";
}

std::string Printer::bound(const Piece& piece, Binding needed) const {
  return piece.binding < needed ? bracketed(piece.text) : piece.text;
}

std::vector<Printer::Piece> Printer::terms_of(const GiNaC::ex& sum) const {
  std::vector<Piece> terms;
  for (const auto& term : sum) terms.push_back(print(term));
  std::sort(terms.begin(), terms.end(), [](const Piece& a, const Piece& b) { return a.text < b.text; });
  return terms;
}

std::string Printer::joined(const std::vector<Piece>& terms, bool negated) const {
  std::string text;
  for (const auto& term : terms) {
    const bool minus = term.negative != negated;
    text += text.empty() ? (minus ? "-" : "") : (minus ? " - " : " + ");
    text += bound(term, Binding::product);
  }
  return text;
}

Printer::Piece Printer::product(const GiNaC::exvector& factors) const {
  std::array<std::vector<std::pair<int, std::string>>, 2> above_and_below;
  bool negative = false;
  for (const auto& factor : factors) {
    const bool divides = is_reciprocal(factor);
    const Piece& piece = print(divides ? 1 / factor : factor);
    negative = negative != piece.negative;
    if (factor.is_equal(-1)) continue;
    const int rank = GiNaC::is_a<GiNaC::numeric>(factor)         ? 0
                     : piece.text.find('(') == std::string::npos ? 1
                                                                 : 2;
    above_and_below[divides ? 1 : 0].emplace_back(
        rank, bound(piece, divides && !is_latex_ ? Binding::power : Binding::product));
  }
  const auto multiplied = [&](auto& ranked) {
    std::sort(ranked.begin(), ranked.end());
    Strings texts;
    for (const auto& [rank, text] : ranked) texts.push_back(text);
    return texts.empty() ? number(1).text : join(texts, syntax_.times);
  };
  auto& [above, below] = above_and_below;
  if (below.empty()) return {multiplied(above), Binding::product, negative};
  const char* format = is_latex_ ? "\\frac{{{0}}}{{{2}}}" : below.size() > 1 ? "{}{}({})" : "{}{}{}";
  return {fmt::format(fmt::runtime(format), multiplied(above), syntax_.over, multiplied(below)),
          Binding::product, negative};
}

Printer::Piece Printer::power(const GiNaC::ex& base, const GiNaC::ex& exponent) const {
  if (exponent.is_equal(GiNaC::numeric(1, 2))) return applied("sqrt", {whole(base)});
  const bool is_whole = exponent.info(GiNaC::info_flags::integer);
  const Piece inner =
      is_whole || GiNaC::is_a<GiNaC::symbol>(base) ? print(base) : Piece{whole(base), Binding::sum};
  const bool negative = inner.negative && exponent.info(GiNaC::info_flags::odd);
  const std::string count = is_whole ? Printer(Language::python).whole(exponent) : whole(exponent);
  if (syntax_.power.empty()) return {applied("pow", {inner.text, count}).text, Binding::atom, negative};
  const std::string raised = is_latex_ ? "{" + count + "}" : is_whole ? count : bracketed(count);
  return {fmt::format("{}{}{}", bound(inner, Binding::atom), syntax_.power, raised), Binding::power,
          negative};
}

Printer::Piece Printer::applied(const std::string& name, const Strings& arguments) const {
  const auto special = syntax_.functions.find(name);
  if (special == syntax_.functions.end())
    return {fmt::format(fmt::runtime(syntax_.call), name, join(arguments, ", "))};
  if (special->second.empty()) refuse("{} has no function for {}", syntax_.name, name);
  return {fmt::format(fmt::runtime(special->second), arguments.front(), arguments.back())};
}

Printer::Piece Printer::call(const GiNaC::function& function) const {
  if (function.get_name() == "pow") return power(function.op(0), function.op(1));
  Strings arguments;
  for (const auto& argument : function) arguments.push_back(whole(argument));
  if (function.get_name().starts_with("bessel"))
    arguments[0] = Printer(Language::python).whole(function.op(0));
  if (function.get_name() == "besseli" && function.op(0).info(GiNaC::info_flags::odd) &&
      syntax_.functions.contains("odd besseli"))
    return applied("odd besseli", arguments);
  if (function.get_name() != "if") return applied(function.get_name(), arguments);
  return {fmt::format(fmt::runtime(syntax_.choice), arguments[0], arguments[1], arguments[2])};
}

Printer::Piece Printer::number(const GiNaC::numeric& value) const {
  if (!value.is_real()) refuse("the formula is not real");
  const GiNaC::numeric size = GiNaC::abs(value);
  if (!std::isfinite(size.to_double())) refuse("the formula has a number outside the range of a double");
  std::string digits = fmt::format("{}", size.to_double());
  const std::size_t exponent_at = digits.find('e');
  if (is_latex_ && size.is_rational() && digits.size() > 8 && size.denom() > 1 && size.denom() < 10000) {
    digits = fmt::format("\\frac{{{}}}{{{}}}", size.numer().to_double(), size.denom().to_double());
  } else if (is_latex_ && exponent_at != std::string::npos) {
    digits = fmt::format("{} \\cdot 10^{{{}}}", digits.substr(0, exponent_at),
                         std::stoi(digits.substr(exponent_at + 1)));
  } else if (language_ == Language::fortran) {
    digits = exponent_at == std::string::npos ? digits + "d0" : digits.replace(exponent_at, 1, "d");
  } else if (syntax_.has_integer_arithmetic && digits.find_first_of(".e") == std::string::npos) {
    digits += ".0";
  }
  return {digits, Binding::atom, value.is_negative()};
}

}  // namespace nsverify
