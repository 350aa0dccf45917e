// Reads study files.
#pragma once

#include <filesystem>
#include <string>

#include "harness/model/study.hpp"

namespace nsverify {

/// The first is the default.
inline const Strings study_sizes{"quick", "full"};

/// `folder` is where the paths of problem files start from.
Study parse_study(std::string_view text, const std::string& file_name, const std::filesystem::path& folder,
                  const std::string& size = study_sizes[0],
                  std::span<const SettingKey> keys = setting_keys());

Study read_study(const std::filesystem::path& file, const std::string& size = study_sizes[0]);

/// Whether `NAME[:key=value,...]` names a file and not something built in.
bool names_a_file(std::string_view choice);

/// Whether a scheme is given as `FILE.cpp[:key=value,...]`.
bool names_a_source_file(std::string_view choice);

}  // namespace nsverify
