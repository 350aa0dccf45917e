// The table of an audit.
#pragma once

#include "harness/model/audit.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// A column for each scheme. Only the cells that are judged have a verdict.
Table data_sheet_table(const std::vector<DataSheet>& sheets);

/// What the marks in that table mean.
constexpr std::string_view data_sheet_note =
    "An entry such as '1.98 for 2' gives the observed order, and then the expected one. A row without a "
    "verdict is only measured, since the scheme does not claim it.";

}  // namespace nsverify
