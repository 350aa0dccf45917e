// The keys of study files and options, as the user wrote them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "harness/support/text.hpp"
#include "harness/support/toml_value.hpp"

namespace nsverify {

/// What a user wrote for one key, on the command line or in a file, and where.
struct Setting {
  Strings values{};
  std::string place{};
};

/// The key is the setting's name in study files.
using Settings = std::map<std::string, Setting>;

/// A key of study files, and the option of the same name with `-` for `_`.
struct SettingKey {
  enum class Shape { single, list, repeated };  ///< a list may be written with commas
  std::string_view name;
  Shape shape;
  std::string_view placeholder;
  std::string_view help;
};

std::span<const SettingKey> setting_keys();

constexpr const char* tolerance_help = "by how much an observed order may miss the expected one";

/// Splits lists, and checks how many values there are.
Setting make_setting(const SettingKey& key, const Strings& values, const std::string& place);

/// The entries of the table whose names are among `keys`.
Settings settings_from(const TomlValue& table, std::span<const SettingKey> keys = setting_keys());

/// `base` with the keys of `top` replaced. An end time replaces a number of steps, and the reverse;
/// expected orders add up.
Settings overlay(Settings base, const Settings& top);

}  // namespace nsverify
