#pragma once

#include "harness/outcome.hpp"
#include "reports/document.hpp"

namespace nsverify {

/// report.md: the verdicts, then tables and plots, then how to run it again.
Document study_report(const Outcome& outcome);

}  // namespace nsverify
