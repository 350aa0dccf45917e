#include "harness/study.hpp"

#include "harness/text_file.hpp"

namespace nsverify {
namespace {

Strings setting_keys_and(const Strings& others) {
  Strings keys = names_of(setting_keys());
  keys.insert(keys.end(), others.begin(), others.end());
  return keys;
}

}  // namespace

bool names_a_file(std::string_view choice) {
  return choice.substr(0, choice.find(':')).find_first_of("./") != std::string_view::npos;
}

Study parse_study(std::string_view text, const std::string& file_name, const std::filesystem::path& folder) {
  const TomlValue file = parse_toml(text, file_name);
  if (file.find("domain") != nullptr) {
    refuse("{}: this is a problem file, not a study; run it with --scheme NAME --problem FILE", file_name);
  }
  file.allow_keys(setting_keys_and({"name", "title", "note", "ladder"}));
  Study study{.name = file.text_or("name", std::filesystem::path(file_name).stem().string()),
              .title = file.text_or("title", ""),
              .note = trim(file.text_or("note", ""))};

  const Settings common = overlay({}, settings_from(file));
  if (const TomlValue* ladders = file.find("ladder")) {
    for (const auto& ladder : ladders->list()) {
      ladder.allow_keys(setting_keys_and({}));
      study.ladders.push_back(overlay(common, settings_from(ladder)));
    }
  }
  if (study.ladders.empty()) study.ladders.push_back(common);

  for (auto& ladder : study.ladders) {
    if (!ladder.contains("problem")) continue;
    std::string& problem = ladder["problem"].values.front();
    if (names_a_file(problem)) problem = (folder / problem).string();
  }
  return study;
}

Study read_study(const std::filesystem::path& file) {
  return parse_study(read_text_file(file), file.string(), file.parent_path());
}

}  // namespace nsverify
