// Ladders whose errors another code computed.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "harness/model/ladder.hpp"
#include "harness/model/rates.hpp"

namespace nsverify {

/// The values of --expect.
struct ExpectedOrders {
  std::optional<double> of_all{};
  std::vector<std::pair<std::string, double>> by_name{};
};

/// Reads `ORDER` and `NAME=ORDER`. It stays for users of the installed headers. Throws InputError.
ExpectedOrders read_expected_orders(const Strings& texts);

/// `name` is the table's or the program's.
Case foreign_case(const std::string& name);

/// A level of which only the size is known: h, or else dt.
RunSettings foreign_level(const std::string& name, double size, bool in_time = false);

/// Nothing is known of such errors' scale, so the floors are the judge's own, unless the user gives the
/// solver's.
RunResult foreign_result(double solver_floor);

/// Makes the errors among a program's printed values the ladder's columns, beside those that it has. Each
/// expectation gets the column that its name means, and one without a name stands for all. The ladder's
/// warning lists what is left out. If the ladder has names to be `shown`, it gains no other errors.
void adopt_printed_values(Ladder& ladder);

constexpr const char* no_order_expected = "no order is expected; give one with --expect";

}  // namespace nsverify
