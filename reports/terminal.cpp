#include "reports/terminal.hpp"

#include <unistd.h>

#include <cstdlib>

#include "reports/escape.hpp"
#include "reports/order_tables.hpp"

namespace nsverify {

bool wants_colour(int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (no_colour == nullptr || *no_colour == 0) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string terminal_report(const Outcome& outcome, bool colour) {
  std::string text;
  const auto groups = groups_of(outcome);
  for (const auto& group : groups) {
    text += printable(group.title) + "\n\n";
    const Table errors = convergence_table(group);
    // The flow's own quantities are the result only where there are no errors.
    const Table others = errors.rows.empty() ? value_table(group, {Quantity::Kind::flow, Quantity::Kind::effort})
                                             : value_table(group, {Quantity::Kind::effort});
    for (const Table* table : {&errors, &others}) {
      if (!table->rows.empty()) text += to_terminal(*table, colour) + "\n";
    }
  }
  const auto findings = findings_of(groups);
  for (const auto& [verdict, subject, reason] : findings) {
    text += fmt::format("{}: {}: {}\n", coloured(to_string(verdict), verdict, colour), printable(subject), printable(reason));
  }
  return text + (findings.empty() ? "" : "\n") + coloured(printable(headline(outcome)), overall_verdict(outcome), colour) + "\n";
}

}  // namespace nsverify
