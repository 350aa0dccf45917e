// The names of a history's statistics.
#pragma once

#include <optional>
#include <string>

namespace nsverify {

/// The amplitude is half the distance between the extremes. The frequency counts periods per unit of time.
enum class Statistic { mean, max, min, amplitude, frequency };

struct WantedStatistic {
  Statistic statistic = Statistic::mean;
  std::string column{};
};

/// Reads a name such as mean(Cd), and returns nothing for any other.
std::optional<WantedStatistic> statistic_named(const std::string& name);

constexpr const char* from_help =
    "the statistics of a history start at this time (default where its start has died away)";

}  // namespace nsverify
