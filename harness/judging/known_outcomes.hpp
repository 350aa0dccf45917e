// What a study says beforehand of how its checks end.
#pragma once

#include "harness/model/outcome.hpp"
#include "harness/model/study.hpp"

namespace nsverify {

/// Whether it names one of the ladder's runs.
bool applies(const Known& known, const Ladder& ladder);

/// Notes it on each check so far. `check_claims` does so too.
void mark_knowns(const Study& study, Outcome& outcome);

}  // namespace nsverify
