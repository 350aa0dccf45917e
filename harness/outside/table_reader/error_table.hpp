// Reads another code's tables of errors.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "harness/model/ladder.hpp"
#include "harness/outside/table_reader/readings/table_options.hpp"
#include "harness/outside/table_reader/records/layouts.hpp"

namespace nsverify {

struct ErrorTable {
  Ladder ladder{};    ///< with its results and expectations
  Strings reading{};  ///< how the text was understood, in a few sentences
};

/// Finds the ladders in a text; docs/tables.md gives the rules. `name` is for messages. Throws InputError,
/// with a question that ends in an option where the text is ambiguous.
std::vector<ErrorTable> read_error_tables(std::string_view text, const std::string& name,
                                          const TableOptions& options);

/// The text must hold exactly one ladder.
ErrorTable read_error_table(std::string_view text, const std::string& name, const TableOptions& options);

}  // namespace nsverify
