// Counts the solves and factorisations of a step.
#pragma once

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// Past the start, on the problem `forced-vortex`. Throws InputError if the scheme refuses that.
ProbeResult probe_work(const Subject& subject);

}  // namespace nsverify
