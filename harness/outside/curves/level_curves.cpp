#include "harness/outside/curves/level_curves.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/judging/value_order.hpp"
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/records/layouts.hpp"

namespace nsverify {
namespace {

// SU2 and Featflow count their steps in the first column, and have the time in a later one.
std::size_t column_of_times(const NumberTable& table) {
  for (const char* name : {"time", "cur_time", "flow-time", "t"}) {
    const auto column = table.find(name);
    if (column && (table.name_of(*column) != "T" || *column == table.first_column())) return *column;
  }
  return table.first_column();
}

// A later row takes the place of those of its own time or a later one, as after a restart or an inner
// iteration.
Profile history_in(const NumberTable& table, std::size_t column, Strings& remarks) {
  const std::size_t clock = column_of_times(table);
  if (column == clock) refuse("{} is the time", in_quotes(table.name_of(column)));
  const std::vector<double>& times = table.column(clock);
  const std::vector<double>& values = table.column(column);
  Profile history{table.name_of(clock)};
  std::size_t steps_back = 0;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (!std::isfinite(times[row] + values[row]))
      refuse("line {}: it holds {}", table.line_of(row),
             std::isfinite(times[row]) ? values[row] : times[row]);
    // A run is restarted far less often than it steps.
    if (row > 0 && times[row] < times[row - 1] && ++steps_back > times.size() / 20)
      refuse(
          "line {}: {} decreases again and again, so it cannot be the time; a history needs a rising time in "
          "its first column",
          table.line_of(row), in_quotes(history.coordinate));
    const std::size_t kept =
        std::ranges::lower_bound(history.stations, times[row]) - history.stations.begin();
    history.stations.resize(kept);
    history.values.resize(kept);
    history.stations.push_back(times[row]);
    history.values.push_back(values[row]);
  }
  if (const std::size_t replaced = times.size() - history.values.size(); replaced > 0)
    remarks.push_back(fmt::format("Later rows take the place of {} of the same or a later time.", replaced));
  return history;
}

// The lowest and the highest of each stretch stay, and so an oscillation's envelope.
Profile thinned(const Profile& history) {
  constexpr std::size_t stretches = 1000;
  const std::size_t length = history.values.size() / stretches + 1;
  if (length <= 2) return history;
  Profile thin{history.coordinate};
  for (std::size_t first = 0; first < history.values.size(); first += length) {
    const auto stretch =
        std::span(history.values).subspan(first, std::min(length, history.values.size() - first));
    const auto [lowest, highest] = std::ranges::minmax_element(stretch);
    for (const auto sample : {std::min(lowest, highest), std::max(lowest, highest)}) {
      thin.stations.push_back(history.stations[first + (sample - stretch.begin())]);
      thin.values.push_back(*sample);
    }
  }
  return thin;
}

}  // namespace

bool needs_a_history(const WantedValue& value, std::string_view text) {
  if (value.is_last || !statistic_named(value.name)) return false;
  // As for a heading, only the letters and digits count.
  const auto plain = [](std::string_view words) { return join(words_of(words), ""); };
  return text.size() > max_table_bytes || plain(text).find(plain(value.name)) == std::string::npos;
}

std::string column_of(const WantedValue& value) {
  const auto statistic = value.is_last ? std::nullopt : statistic_named(value.name);
  return statistic ? statistic->column : value.name;
}

std::vector<WantedProfile> read_wanted_profiles(const Strings& texts) {
  std::vector<WantedProfile> profiles;
  for (const auto& text : texts) {
    const std::size_t sign = text.find('=');
    const WantedProfile profile{trim(text.substr(0, sign)),
                                trim(sign == std::string::npos ? text : text.substr(sign + 1))};
    if (profile.name.empty() || profile.column.empty())
      refuse("--profile: expected COLUMN or NAME=COLUMN, not {}", in_quotes(text));
    if (std::ranges::count(profiles, profile.name, &WantedProfile::name) > 0)
      refuse("--profile: {} is given twice", in_quotes(profile.name));
    profiles.push_back(profile);
  }
  return profiles;
}

void add_reading(RunResult& result, std::string sentence) {
  if (std::ranges::count(result.readings, sentence) == 0) result.readings.push_back(std::move(sentence));
}

void add_history_value(RunResult& result, const NumberTable& table, const std::string& file,
                       const WantedValue& value, std::optional<double> from) {
  const std::string column = column_of(value);
  Strings remarks = table.remarks();
  const Profile history = history_in(table, table.require(column), remarks);
  remarks.insert(remarks.begin(), fmt::format("{}: {} rows, with the time in the column {}.", file,
                                              table.rows(), in_quotes(history.coordinate)));
  add_reading(result, join(remarks, " "));
  if (column == value.name) {
    result.values[value.name] = history.values.back();
    if (!value.is_last)
      result.series[value.name] = {.steps = {static_cast<int>(history.values.size())},
                                   .values = history.values};
  } else {
    const SampledValue sampled = statistic_of(history, statistic_named(value.name)->statistic, from);
    result.values[value.name] = sampled.value;
    result.sampling_uncertainties[value.name] = sampled.uncertainty;
    add_reading(result, fmt::format("The statistics of {} are over {}.", in_quotes(column), sampled.window));
    if (!sampled.doubt.empty())
      result.doubts[value.name] =
          fmt::format("The history of {} in {} {}.", in_quotes(column), file, sampled.doubt);
  }
  if (history.values.size() > 1) result.histories[column] = thinned(history);
  if (value.exact) result.values[error_of(value.name)] = std::abs(result.values[value.name] - *value.exact);
}

void add_profile(RunResult& result, const NumberTable& table, const std::string& file,
                 const std::string& name, std::size_t column) {
  const std::size_t coordinate = table.first_column();
  if (column == coordinate)
    refuse("{} is the first column, and so the coordinate", in_quotes(table.name_of(column)));
  if (table.rows() > max_profile_stations)
    refuse("its {} rows are above the limit of {} for a profile", table.rows(), max_profile_stations);
  const std::vector<double>& stations = table.column(coordinate);
  const std::vector<double>& values = table.column(column, true);
  std::vector<std::size_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](std::size_t row) { return std::isnan(values[row]); });
  for (const std::size_t row : rows) {
    if (!std::isfinite(stations[row] + values[row]))
      refuse("line {}: it holds a number that is not finite", table.line_of(row));
  }
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return stations[row]; });
  Profile& profile =
      result.profiles[name] = {table.name_of(coordinate) == "1" ? "position" : table.name_of(coordinate)};
  for (const std::size_t row : rows) {
    const bool repeats = !profile.stations.empty() && stations[row] == profile.stations.back();
    if (repeats && values[row] != profile.values.back())
      refuse("line {}: {} = {} has a second value; a profile has its coordinate in the first column",
             table.line_of(row), profile.coordinate, stations[row]);
    if (repeats) continue;
    profile.stations.push_back(stations[row]);
    profile.values.push_back(values[row]);
  }
  if (profile.values.size() < 2)
    refuse("the column {} has fewer than two values", in_quotes(table.name_of(column)));
  Strings sentences = table.remarks();
  if (rows.size() < table.rows())
    sentences.push_back(fmt::format("It has no value in {}.", counted(table.rows() - rows.size(), "row")));
  sentences.insert(
      sentences.begin(),
      fmt::format("{}: the column {} against {}, at {} stations.", file, in_quotes(table.name_of(column)),
                  in_quotes(table.name_of(coordinate)), profile.values.size()));
  add_reading(result, join(sentences, " "));
}

}  // namespace nsverify
