// Chooses the ladders of a text that the user means.
#pragma once

#include <vector>
#include "harness/outside/table_reader/likely_tables.hpp"
#include "harness/outside/table_reader/readings/table_options.hpp"
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

struct ChosenLadder {
  Grid grid;
  std::string label;  ///< what sets it apart; empty if it is the only one that is read
};

/// `lines` are the text's, as `table_lines` gives them. Throws InputError.
std::vector<ChosenLadder> choose_ladders(std::string_view text, const Strings& lines,
                                         const TableOptions& options);

}  // namespace nsverify
