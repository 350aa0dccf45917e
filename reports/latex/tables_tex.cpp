#include "reports/latex/tables_tex.hpp"

#include "reports/tables/claim_tables.hpp"
#include "reports/tables/functional_tables.hpp"
#include "reports/tables/order_tables.hpp"
#include "reports/tables/solver_tables.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {

std::string tables_tex(const Outcome& outcome) {
  std::string text(latex_mark);
  for (const auto& group : groups_of(outcome)) {
    const auto add = [&](std::string_view what, const Table& table) {
      if (table.rows.empty()) return;
      text += fmt::format("\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{}: {}.}}\n{}\\end{{table}}\n",
                          latex_text(what), latex_text(group.heading), to_latex(table));
    };
    for (const auto& quantity : group.measured(Quantity::Kind::error))
      add(quantity.name, quantity_table(group, std::string(quantity.name)));
    add("Functionals", functional_table(group));
    add("Values at the end time", value_table(group, {Quantity::Kind::flow, Quantity::Kind::special}));
    add("Krylov iterations", iterations_by_step(group));
    for (const auto& [caption, table] : quote_tables(group))
      add(caption.substr(0, caption.size() - 1), table);
  }
  return text;
}

}  // namespace nsverify
