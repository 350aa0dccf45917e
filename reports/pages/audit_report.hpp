// The page of an audit.
#pragma once

#include "reports/pages/document.hpp"

namespace nsverify {

/// Each scheme's verdict in words, and the data sheet.
void add_audit_verdicts(Document& page, const Outcome& outcome);

/// The regions of stability, the reason for each row, and the errors behind the orders.
void add_audit_evidence(Document& page, const Outcome& outcome);

}  // namespace nsverify
