// All that a study found.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/model/audit.hpp"
#include "harness/model/check.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

const char* program_version();
const char* program_commit();

/// Who computed an outcome, where and when.
struct Provenance {
  std::string command{};  ///< quoted for a shell
  std::string version{};
  std::string commit{};
  std::map<std::string, std::string> libraries{};
  std::string machine{};
  std::string started{};  ///< UTC, ISO 8601
  double seconds = 0;
  int reused_runs = 0;  ///< taken from the store
};

/// A study that has been run and judged: all that a report shows.
struct Outcome {
  std::string name{};
  std::string title{};
  std::string source{};
  std::string note{};
  std::vector<Ladder> ladders{};
  std::vector<Check> checks{};
  std::vector<Quote> quotes{};
  Provenance provenance{};
  std::vector<DataSheet> data_sheets{};  ///< of an audit
};

/// A pass if the run finished, and a fail if it broke down. A fault of the machine is inconclusive.
Verdict verdict_on_ending(const RunResult& result);

/// Whether the run broke down, and the study says that it may.
bool is_foreseen_breakdown(const Ladder& ladder, const Run& run);

/// The ladders' runs that broke down, unless the study says that they may.
std::vector<const Run*> broken_runs(const Outcome& outcome);

/// The worst `Check::weight`, or verdict on one of those runs.
Verdict overall_verdict(const Outcome& outcome);

/// 0 for a pass, 1 for a failure, 3 for inconclusive.
int exit_status(Verdict verdict);

}  // namespace nsverify
