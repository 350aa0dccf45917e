// A study's report.
#pragma once

#include "harness/model/outcome.hpp"
#include "reports/pages/document.hpp"

namespace nsverify {

/// The verdicts, then tables and plots, then how to run it again.
Document study_report(const Outcome& outcome);

}  // namespace nsverify
