// Tells the user how a table was understood.
#pragma once

#include "harness/outside/table_reader/column_choice.hpp"

namespace nsverify {

/// `labels` are the values that names in the orders stood for, as in "k = 2".
Strings reading_sentences(const Grid& grid, const std::string& file, const ColumnChoice& choice,
                          const Strings& labels);

}  // namespace nsverify
