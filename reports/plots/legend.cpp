#include "reports/plots/legend.hpp"

#include <algorithm>
#include <cctype>

namespace nsverify {
namespace {

// Takes out of each list what all of them have, and returns that.
Strings take_shared(std::vector<Strings>& lists) {
  Strings shared;
  for (const std::string& item : Strings(lists[0])) {
    const auto has_it = [&](const Strings& list) { return std::ranges::count(list, item) > 0; };
    if (!std::ranges::all_of(lists, has_it)) continue;
    shared.push_back(item);
    for (auto& list : lists) list.erase(std::ranges::find(list, item));
  }
  return shared;
}

// Takes from the items at `place` the parameters that all have, and the name if that is so too. Returns them.
std::string take_shared_parameters(std::vector<Strings>& labels, std::size_t place) {
  Strings names;
  std::vector<Strings> parameters;
  for (const auto& items : labels) {
    const std::size_t colon = place < items.size() ? items[place].find(':') : std::string::npos;
    if (colon == std::string::npos || items[place].find('=', colon) == std::string::npos) return "";
    names.push_back(items[place].substr(0, colon));
    parameters.push_back(split_list(items[place].substr(colon + 1), ","));
  }
  const Strings shared = take_shared(parameters);
  const bool drops_name = std::ranges::count(names, names[0]) == std::ssize(names) &&
                          std::ranges::none_of(parameters, &Strings::empty);
  const auto item_of = [](const std::string& name, const Strings& list) {
    return name + (name.empty() || list.empty() ? "" : ":") + join(list, ",");
  };
  for (std::size_t i = 0; i < labels.size(); ++i)
    labels[i][place] = item_of(drops_name ? "" : names[i], parameters[i]);
  return item_of(drops_name ? names[0] : "", shared);
}

// Takes the words that all commands start with, as long as each keeps a name. Returns them.
std::string take_shared_start(std::vector<Strings>& labels) {
  const std::string first = labels[0][0];
  std::size_t length = 0;
  for (std::size_t end = first.find(' '); end != std::string::npos; end = first.find(' ', end + 1)) {
    const auto keeps_a_name = [&](const Strings& label) {
      const std::string& command = label[0];
      return command.starts_with(first.substr(0, end + 1)) &&
             std::any_of(command.begin() + end, command.end(),
                         [](unsigned char c) { return std::isalpha(c) != 0; });
    };
    if (std::ranges::all_of(labels, keeps_a_name)) length = end + 1;
  }
  for (auto& label : labels) label[0].erase(0, length);
  return trim(first.substr(0, length));
}

}  // namespace

Legend legend_of(std::vector<Strings> labels, bool foreign) {
  if (labels.empty()) return {};
  const auto starts_as_first = [&](const Strings& label) { return label[0] == labels[0][0]; };
  const bool has_several_commands = foreign && !std::ranges::all_of(labels, starts_as_first);
  const std::string start = has_several_commands ? take_shared_start(labels) : "";
  Legend legend{take_shared(labels)};
  legend.shared.push_back(start);
  for (std::size_t place = 0; !foreign && place < labels[0].size(); ++place)
    legend.shared.push_back(take_shared_parameters(labels, place));
  std::erase(legend.shared, "");
  for (const auto& rest : labels) legend.entries.push_back(join(rest, ", "));
  return legend;
}

std::string title_with(std::string title, const Strings& shared) {
  for (const auto& part : shared) {
    const std::string said = ", " + title + ",";
    if (said.find(", " + part + ",") == std::string::npos &&
        said.find(", " + part + " ") == std::string::npos)
      title += (title.empty() ? "" : ", ") + part;
  }
  return title;
}

}  // namespace nsverify
