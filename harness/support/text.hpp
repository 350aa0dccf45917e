// Splits, joins, quotes and matches text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nsverify {

using Strings = std::vector<std::string>;

std::string trim(std::string_view text);
std::string lower_case(std::string_view text);
std::string join(const Strings& parts, std::string_view separator);

/// Splits at any of `separators` outside parentheses, so that `min(h, 0.1)` stays whole, and trims the parts.
Strings split_list(std::string_view text, std::string_view separators = ",");

/// A line of RFC 4180, with any separator, and spaces around the fields. It stops one field past `most`.
Strings split_fields(std::string_view line, char separator, std::size_t most);

/// A user's text for a message: in quotes, on one line, and cut if long.
std::string in_quotes(std::string_view text);

/// Drops the bytes that are not UTF-8.
std::string valid_utf8(std::string_view bytes);

/// "42 s", "12 min", "3.5 h".
std::string duration_text(double seconds);

/// "1 level", "3 levels".
std::string counted(std::size_t count, std::string_view noun);

/// Names are equal whatever their letter case, and `-` equals `_`.
bool same_name(std::string_view a, std::string_view b);

/// The entry of `valid`, which must not be empty, that takes the fewest edits.
std::string nearest_name(std::string_view name, const Strings& valid);

/// "unknown scheme 'cnel'. Did you mean 'cnle'? Choices: ...".
std::string unknown_name_message(std::string_view kind, std::string_view name, const Strings& valid);

/// The entry of `valid` that `name` means. Throws InputError with the nearest one if there is none.
std::string match_name(std::string_view kind, std::string_view name, const Strings& valid);

/// The `name` members of a range.
template <class Range>
Strings names_of(const Range& items) {
  Strings names;
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The item whose `name` member is meant. Throws as match_name does.
template <class Range>
const auto& find_named(std::string_view kind, std::string_view name, const Range& items) {
  const std::string matched = match_name(kind, name, names_of(items));
  auto item = items.begin();
  while (item->name != matched) ++item;
  return *item;
}

}  // namespace nsverify
