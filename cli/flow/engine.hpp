#pragma once

#include "harness/engine.hpp"

namespace nsverify {

/// Within `with_engine`.
const Engine& the_engine();

}  // namespace nsverify
