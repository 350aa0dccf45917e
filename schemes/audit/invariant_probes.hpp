// The probes of what a scheme keeps: its energy and momenta, and a fluid at rest.
#pragma once

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// Whether the energy of a rough flow can rise without forcing, at steps up to 1000 times the usual.
ProbeResult probe_energy(const Subject& subject);

/// Energy, momentum and angular momentum without viscosity, and pressure robustness.
ProbeResult probe_conservation(const Subject& subject);

}  // namespace nsverify
