// The syntax of formulas, and numbers written as formulas.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/support/text.hpp"

namespace nsverify {

constexpr std::size_t max_formula_length = 20000;
constexpr int max_formula_nesting = 100;

/// A parsed formula. GiNaC's parser is not used: it reads 2^-x*3 as 2^(-3*x), and gives no column.
struct Expression {
  enum class Kind {
    number,      ///< `value`; `text` holds its digits
    name,        ///< `text`
    sum,         ///< of all `operands`
    product,     ///< of all `operands`
    negative,    ///< of operands[0]
    reciprocal,  ///< of operands[0]
    power,       ///< operands[0] ^ operands[1]
    call,        ///< the function `text`; `if` has (c, a, b) and is a where c > 0, else b;
                 ///< `diff` has a formula and one of x, y, z and t
  };
  Kind kind = Kind::number;
  double value = 0;
  std::string text{};
  std::vector<Expression> operands{};
};

/// Parses a formula in `names` and pi. Throws InputError with the column of the mistake.
Expression parse_expression(std::string_view text, const Strings& names);

/// The same with calls of `operators`, and with any other name too. It makes calls of `=` from two sides, of
/// `[,]` from a list, and of `[]` from an operand and its index.
Expression parse_equation(std::string_view text, const Strings& names, const Strings& operators);

using Variables = std::map<std::string, double>;

double evaluate(const Expression& expression, const Variables& variables);

/// The functions of one argument that formulas may call.
struct MathFunction {
  std::string_view name;
  double (*apply)(double);
};
std::span<const MathFunction> math_functions();

constexpr int max_bessel_order = 100;

/// J, Y, I or K by its small letter. Not a number unless the order is whole and within the limit.
double bessel(char kind, double order, double x);

/// What a number must satisfy, beyond being finite.
enum class Range { any, non_negative, positive };

/// The value of a formula such as `1/600`. Throws InputError if it is not finite or not in `range`.
double read_number(std::string_view text, Range range = Range::any, const Variables& variables = {});

/// A whole number from 1 to `limit`.
int read_count(std::string_view text, int limit);

/// Reads `90`, `90s`, `10m`, `1.5h` or `1h30m`, and returns seconds.
double read_duration(std::string_view text);

}  // namespace nsverify
