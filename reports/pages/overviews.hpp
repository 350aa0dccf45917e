// Short pages: the index of several studies, and the summaries for a CI job's page.
#pragma once

#include "reports/pages/document.hpp"

namespace nsverify {

/// What did not pass, and the headline of each study with a link to its report.
Document index_report(const std::vector<Outcome>& outcomes);

/// These have no links and no plots, and are short whatever the studies' size.
Document summary_of(const Outcome& outcome);
Document summary_of(const std::vector<Outcome>& outcomes);

}  // namespace nsverify
