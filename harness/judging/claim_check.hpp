// The verdicts on a study's own claims.
#pragma once

#include "harness/model/outcome.hpp"
#include "harness/model/study.hpp"

namespace nsverify {

/// Throws InputError for a `[[check]]` or `[[known]]` that applies to nothing, since it could never fail.
void validate_claims(const Study& study, const std::vector<Ladder>& ladders);

/// Adds the study's claims to the outcome as checks and quoted values, and marks what the study knows.
void check_claims(const Study& study, Outcome& outcome);

}  // namespace nsverify
