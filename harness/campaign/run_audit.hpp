// Takes the schemes of an audit to their data sheets.
#pragma once

#include "harness/campaign/run_study.hpp"

namespace nsverify {

/// `schemes` are those of `plan_audit`. Throws InputError for a mistake in a scheme's use of its step.
Outcome run_audit(const std::vector<Case>& schemes, const Engine& engine, const Runner& runner,
                  const StudyOptions& options);

}  // namespace nsverify
