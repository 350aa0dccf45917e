#pragma once

#include <string>

#include "harness/outcome.hpp"

namespace nsverify {

std::string results_csv(const Outcome& outcome);
std::string checks_csv(const Outcome& outcome);
std::string series_csv(const Outcome& outcome);


/// Empty if no run has a spectrum.
std::string spectrum_csv(const Outcome& outcome);

}  // namespace nsverify
