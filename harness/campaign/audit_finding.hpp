// Adds what the audit finds to the orders that did not pass.
#pragma once

#include "harness/model/outcome.hpp"
#include "harness/running/runner.hpp"

namespace nsverify {

/// It probes the terms of each such scheme. That changes a check's diagnosis, and never its verdict.
void add_audit_findings(Outcome& outcome, const Runner& runner);

}  // namespace nsverify
