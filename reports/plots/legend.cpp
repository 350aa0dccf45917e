#include "reports/plots/legend.hpp"

#include <algorithm>
#include <cctype>

namespace nsverify {
namespace {

Strings parts_between(std::string_view text, std::string_view separator) {
  Strings parts;
  for (std::size_t start = 0, end = 0; end < text.size(); start = end + separator.size()) {
    end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
  }
  return parts;
}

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
    parameters.push_back(parts_between(items[place].substr(colon + 1), ","));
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
std::string take_shared_start(Strings& entries) {
  const std::string first = entries[0];
  std::size_t length = 0;
  for (std::size_t end = first.find(' '); end != std::string::npos; end = first.find(' ', end + 1)) {
    const auto keeps_a_name = [&](const std::string& entry) {
      return entry.starts_with(first.substr(0, end + 1)) && entry.find(" = ") == std::string::npos &&
             std::any_of(entry.begin() + end, entry.end(),
                         [](unsigned char c) { return std::isalpha(c) != 0; });
    };
    if (std::ranges::all_of(entries, keeps_a_name)) length = end + 1;
  }
  for (auto& entry : entries) entry.erase(0, length);
  return trim(first.substr(0, length));
}

}  // namespace

Legend legend_of(const Strings& labels) {
  if (labels.empty()) return {};
  std::vector<Strings> items;
  for (const auto& label : labels) items.push_back(parts_between(label, ", "));
  Strings shared = take_shared(items);
  for (std::size_t place = 0; place < items[0].size(); ++place) {
    if (std::string name = take_shared_parameters(items, place); !name.empty())
      shared.push_back(std::move(name));
  }
  Strings entries;
  for (const auto& rest : items) entries.push_back(join(rest, ", "));
  if (std::string start = take_shared_start(entries); !start.empty()) shared.push_back(std::move(start));
  return {join(shared, ", "), entries};
}

std::string title_with(const std::string& title, const std::string& shared) {
  Strings items = parts_between(title, ", ");
  for (auto& item : parts_between(shared, ", ")) {
    const auto says_it = [&](const std::string& said) {
      return said == item || said.starts_with(item + " ");
    };
    if (std::ranges::none_of(items, says_it)) items.push_back(std::move(item));
  }
  return join(items, ", ");
}

}  // namespace nsverify
