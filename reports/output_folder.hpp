// Writes the output folder.
#pragma once

#include <filesystem>
#include <string>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// Creates the folder. Throws InputError if it cannot be written, or if another program's files would be
/// overwritten.
void prepare_output_folder(const std::filesystem::path& folder);

/// This guards findings.csv, which only an audit writes.
void refuse_foreign_findings(const std::filesystem::path& folder);

/// Writes the index and the summary of studies that stand in subfolders of their names. Returns a warning, or
/// nothing.
std::string write_index(const std::vector<Outcome>& outcomes, const std::filesystem::path& folder);

/// Writes run.json.
void store_outcome(const Outcome& outcome, const std::filesystem::path& folder);

/// Reads run.json. Throws InputError.
Outcome load_outcome(const std::filesystem::path& folder);

/// Writes the pages, the tables and the plots. Returns a warning, or nothing.
std::string write_report(const Outcome& outcome, const std::filesystem::path& folder);

}  // namespace nsverify
