// What the checks of a study come to.
#pragma once

#include "reports/groups/group.hpp"

namespace nsverify {

/// "All 18 checks passed."
std::string headline(const Outcome& outcome);

/// A line for each run that broke down and each check that did not pass as foreseen; equal reasons share one.
struct Finding {
  Verdict verdict;
  std::string subject;
  std::string reason;
  bool foreseen;
  std::string diagnosis{};                 ///< the part of the reason that says what limits an order
  std::string reason_without_diagnosis{};  ///< if there is one
};

/// The check's verdict, and all that is said of it. `remark` ends the reason.
Finding finding_of(const Check& check, std::string subject, const std::string& remark = "");

std::vector<Finding> findings_of(const std::vector<Group>& groups);

/// The result is empty if nothing in the group was judged, or all of it is known not to pass.
std::optional<Verdict> verdict_of(const Group& group);

/// Whether a check of that quantity ended otherwise than foreseen.
bool is_in_trouble(const Group& group, std::string_view quantity);

}  // namespace nsverify
