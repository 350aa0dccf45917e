// What --expect and --values say of another code's quantities.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/ladder.hpp"
#include "harness/support/expression.hpp"

namespace nsverify {

constexpr const char* expect_help =
    "order of all errors, or of one: a number, a formula such as k+1, a bound such as h^2+dt^2, or "
    "exponential";
constexpr const char* values_help =
    "a functional such as a drag, or a history's mean(NAME), max, min, amplitude or frequency; if its exact "
    "value is given, its errors are judged";
constexpr const char* errors_help = "exactly these are the errors, whatever their names say";
constexpr const char* floor_help = "errors below this may come from the linear solver, and do not fail";
constexpr const char* pattern_help = "read a value from lines of another form; its first group is the number";

/// `ORDER` or `NAME=ORDER`. The order is a number, a formula in a ladder's labels, a bound in h and dt, or
/// the word "exponential".
struct WantedOrder {
  std::string name{};  ///< empty for all errors
  std::string formula{};

  bool is_exponential() const;

  /// The names in the formula, other than h and dt.
  Strings labels() const;

  /// `path` is how h and dt shrink, as far as that is known. Throws InputError.
  Expectation on(const Variables& known, const Path& path, bool knows_h = true, bool knows_dt = true) const;
};

/// The one without a name comes first. Throws InputError.
std::vector<WantedOrder> read_wanted_orders(const Strings& texts);

/// The names of --errors. Throws InputError.
Strings read_error_names(const Strings& texts);

/// `NAME` or `NAME=EXACT`: a quantity that is a functional's value.
struct WantedValue {
  std::string name{};
  std::optional<double> exact{};
  bool is_last = false;  ///< written as last(NAME): the last sample of a history counts, settled or not
};

/// Throws InputError.
std::vector<WantedValue> read_wanted_values(const Strings& texts);

}  // namespace nsverify
