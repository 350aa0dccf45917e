// Whether a run can be done, and the settings of runs beside a ladder.
#pragma once

#include <optional>

#include "harness/model/engine.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// Throws InputError if the source cannot do the run, or this machine's memory cannot hold it.
void check_feasible(const RunSettings& settings, const RunSource& source);

bool is_feasible(const RunSettings& settings, const RunSource& source);

std::optional<Run> if_feasible(const RunSettings& settings, const RunSource& source);

/// Without the frames, pictures and quantities on request, for a run of which only the errors are wanted.
RunSettings bare(RunSettings settings);

/// With the solver `auto`, whose error does not show and whose work is as estimated.
RunSettings tightly_solved(RunSettings settings);

/// Returns about half the cells, or twice as many if they are few. The number is even, for macroelements.
int other_mesh(int cells);

}  // namespace nsverify
