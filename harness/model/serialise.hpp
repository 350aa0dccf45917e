// Outcomes and results as JSON and as bytes.
#pragma once

#include <string>
#include <string_view>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// Raise it with any change that an older program would misread, and keep reading every older one.
constexpr int outcome_format_version = 1;

/// The content of run.json.
std::string outcome_to_json(const Outcome& outcome);

/// Throws InputError if the text is damaged, or from a newer program.
Outcome outcome_from_json(std::string_view text);

/// A compact form, with the frames, to pass between processes.
std::string result_to_bytes(const RunResult& result);
RunResult result_from_bytes(std::string_view bytes);

/// These bytes pass between ranks.
std::string runs_to_bytes(const std::vector<Run>& runs);
std::vector<Run> runs_from_bytes(std::string_view bytes);

/// The text that `RunResult::record` holds.
std::string record_of(const ProbeResult& result);
ProbeResult probe_result_from(std::string_view record);

/// The text has one line.
std::string settings_to_json(const RunSettings& settings);

}  // namespace nsverify
