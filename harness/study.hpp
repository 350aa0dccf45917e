#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/settings.hpp"

namespace nsverify {

/// What the user asked for: the settings of each ladder, as written.
struct Study {
  std::string name{};
  std::string title{};
  std::string note{};
  std::vector<Settings> ladders{};
};

/// `folder` is where the paths of problem files start from.
Study parse_study(std::string_view text, const std::string& file_name, const std::filesystem::path& folder);

Study read_study(const std::filesystem::path& file);

/// Whether `NAME[:key=value,...]` names a file and not something built in.
bool names_a_file(std::string_view choice);

}  // namespace nsverify
