// Takes one level's statistics and profiles from its tables.
#pragma once

#include "harness/outside/curves/history_statistics.hpp"
#include "harness/outside/curves/number_table.hpp"
#include "harness/outside/wanted_orders.hpp"

namespace nsverify {

constexpr std::size_t max_profile_stations = 20000;

constexpr const char* profile_help =
    "take this column as a profile along the first column, and estimate its uncertainty";

/// Whether it is a statistic that the text does not print under that very name, as a program may print
/// max(u).
bool needs_a_history(const WantedValue& value, std::string_view text);

/// The column that the value is taken from.
std::string column_of(const WantedValue& value);

/// `COLUMN` or `NAME=COLUMN`.
struct WantedProfile {
  std::string name{};
  std::string column{};
};

/// Throws InputError.
std::vector<WantedProfile> read_wanted_profiles(const Strings& texts);

/// The functions below throw InputError. `file` names the table in the result's readings.

/// Adds a statistic of a history, or for any other name its last sample.
void add_history_value(RunResult& result, const NumberTable& table, const std::string& file,
                       const WantedValue& value, std::optional<double> from);

/// Adds a column against the first as the profile `name`. The rows may come in any order, and have gaps.
void add_profile(RunResult& result, const NumberTable& table, const std::string& file,
                 const std::string& name, std::size_t column);

/// Adds a sentence, unless the result has it.
void add_reading(RunResult& result, std::string sentence);

}  // namespace nsverify
