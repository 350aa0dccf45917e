// Assembles a scheme's own linear forms and integrals.
#pragma once

#include "fem/assembly/kernel_calls.hpp"

namespace nsverify::detail {

Numbers assemble_linear(const Region& region, FunctionKind test, const Kernel& kernel);

/// The integral is summed over all ranks.
double integrate(const Region& region, const Kernel& kernel);

}  // namespace nsverify::detail
