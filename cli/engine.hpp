#pragma once

#include <functional>

#include "harness/engine.hpp"

namespace nsverify {

/// Calls `program` and returns its exit status. Under MPI only the first rank does, and the others serve it.
int with_engine(const std::function<int()>& program);

/// Within `with_engine`.
const Engine& the_engine();

}  // namespace nsverify
