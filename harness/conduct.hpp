#pragma once

#include <string>
#include <vector>

#include "harness/outcome.hpp"
#include "harness/runner.hpp"
#include "harness/study.hpp"

namespace nsverify {

/// Runs the planned ladders of a study and judges them. `command` is how to run it again.
Outcome conduct(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                const std::string& command);

}  // namespace nsverify
