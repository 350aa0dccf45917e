// The probe of a scheme's region of stability.
#pragma once

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// Throws InputError if the scheme refuses a periodic box.
ProbeResult probe_stability(const Subject& subject);

}  // namespace nsverify
