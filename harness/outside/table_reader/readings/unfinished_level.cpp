#include "harness/outside/table_reader/readings/unfinished_level.hpp"

#include <cmath>
#include "harness/outside/table_reader/cells/named_values.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {

void refuse_unfinished_level(const Grid& grid, const Column& sizes, const Strings& lines) {
  const auto values = sizes.present();
  const int last = grid.rows.back().number;
  if (values.size() < 2 || grid.form == Form::json || grid.rows[0].gathered || last >= std::ssize(lines))
    return;
  const Strings words = cut_at_spaces(lines[last], last + 1).cells;
  std::string size = sizes.number == 1 && !words.empty() ? words[0] : "";
  for (const auto& [name, numeral] : named_values(lines[last])) {
    if (name == sizes.name) size = numeral;
  }
  if (size.ends_with(',')) size.pop_back();
  const double next = values.back() * values.back() / values.end()[-2];
  if (std::abs(read_numeral(size).value_or(Numeral{}).value / next - 1) < 0.01) {
    refuse(
        "line {} has the next size, {}, and no errors. If that level broke down, write nan for them; if not, "
        "remove the line",
        last + 1, size);
  }
}

}  // namespace nsverify
