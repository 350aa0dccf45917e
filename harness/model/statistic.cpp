#include "harness/model/statistic.hpp"

#include <algorithm>

#include "harness/support/text.hpp"

namespace nsverify {

std::optional<WantedStatistic> statistic_named(const std::string& name) {
  // They stand in the order of `Statistic`.
  const Strings statistic_names{"mean", "max", "min", "amplitude", "frequency"};
  const std::size_t bracket = name.find('(');
  const auto found = std::ranges::find(statistic_names, lower_case(trim(name.substr(0, bracket))));
  if (found == statistic_names.end() || bracket == std::string::npos || !name.ends_with(')'))
    return std::nullopt;
  return WantedStatistic{static_cast<Statistic>(found - statistic_names.begin()),
                         trim(name.substr(bracket + 1, name.size() - bracket - 2))};
}

}  // namespace nsverify
