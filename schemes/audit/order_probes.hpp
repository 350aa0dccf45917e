// The probes that find a scheme's order in dt.
#pragma once

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// On the most general boundary that the scheme takes, with both onsets. It names any mistake.
ProbeResult probe_terms(const Subject& subject);

/// Measures the order with another boundary, in 3D, or on other steps.
ProbeResult probe_order(const Subject& subject, Probe probe);

}  // namespace nsverify
