// The head of a study's report.
#pragma once

#include "reports/pages/document.hpp"

namespace nsverify {

/// The headline has the verdict, if anything was judged.
Document::Headline headline_block(const Outcome& outcome);

/// The headline, what did not pass and why, and the tables of verdicts and published values.
void add_verdicts(Document& page, const Outcome& outcome, const std::vector<Group>& groups);

}  // namespace nsverify
