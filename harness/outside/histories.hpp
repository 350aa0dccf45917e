// Asks whether the last sample of a functional's history can stand for it.
#pragma once

#include "harness/model/ladder.hpp"

namespace nsverify {

/// Takes the series out of another code's runs. A functional without an exact value gets a doubt if its
/// history still oscillates. Returns a sentence on each that still drifts, as it may by right in a transient.
Strings settle_histories(Ladder& ladder);

}  // namespace nsverify
