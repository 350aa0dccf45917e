// The Markdown reports.
#pragma once

#include "harness/model/outcome.hpp"
#include "reports/pages/document.hpp"

namespace nsverify {

/// report.md: the verdicts, then tables and plots, then how to run it again.
Document study_report(const Outcome& outcome);

/// The headline of each study, with a link to its report.
Document index_report(const std::vector<Outcome>& outcomes);

}  // namespace nsverify
