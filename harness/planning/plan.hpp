// Turns a study into ladders, and finds all bad input.
#pragma once

#include <vector>

#include "harness/model/engine.hpp"
#include "harness/model/ladder.hpp"
#include "harness/planning/study_file.hpp"

namespace nsverify {

constexpr std::size_t max_runs = 2000;

/// Turns a study into ladders, and checks all of its input. Throws InputError; computes nothing.
std::vector<Ladder> plan(const Study& study, const Engine& engine);

}  // namespace nsverify
