#include <unistd.h>

#include "cli/execution.hpp"
#include "harness/outside/table_reader/error_table.hpp"
#include "harness/outside/wanted_orders.hpp"
#include "harness/support/expression.hpp"
#include "harness/support/text_file.hpp"
#include "reports/terminal.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

double read_ratio(const std::string& text) {
  const double ratio = read_number(text, Range::positive);
  if (ratio == 1) refuse("with 1 all levels would have one size");
  return ratio;
}

std::vector<double> read_sizes(const std::string& text) {
  std::vector<double> sizes;
  for (const auto& size : split_list(text)) sizes.push_back(read_number(size, Range::positive));
  if (sizes.size() < 2)
    refuse("expected a size for each level, as in 1/10,1/20,1/40, not {}", in_quotes(text));
  return sizes;
}

TableOptions table_options_from(Arguments arguments) {
  // The answer to a question is added to the command, and takes the place of what it said before.
  for (const char* option : {"size", "sizes", "dim", "ratio", "table"}) {
    if (arguments.has(option)) arguments.options[option] = {arguments.values(option).back()};
  }
  const auto count = [&](const char* option, int limit) {
    return arguments.read_or(option, 0, [&](const std::string& text) { return read_count(text, limit); });
  };
  const bool all_tables = same_name(arguments.value("table").value_or(""), "all");
  if (arguments.has("rates") && arguments.has("values"))
    refuse("--rates and --values: the numbers are rates or values, not both");
  if (arguments.has("sizes") && (arguments.has("size") || arguments.has("ratio")))
    refuse("--sizes states the sizes, so leave out --size and --ratio");
  return {.expect = arguments.values("expect"),
          .size = arguments.value("size"),
          .dimension = count("dim", 6),
          .table = all_tables ? 0 : count("table", 1'000'000),
          .solver_floor = floor_from(arguments),
          .ratio = arguments.read_or("ratio", 0.0, read_ratio),
          .ignore_rates = arguments.has("ignore-rates"),
          .all_tables = all_tables,
          .rates_only = arguments.has("rates"),
          .values = arguments.values("values"),
          .patterns = arguments.values("pattern"),
          .skip = arguments.values("skip"),
          .errors = arguments.values("errors"),
          .sizes = arguments.read_or("sizes", std::vector<double>(), read_sizes),
          .across = arguments.has("across")};
}

int rates(const Arguments& arguments) {
  const TableOptions options = table_options_from(arguments);
  const double tolerance = tolerance_from(arguments);
  const bool is_piped = arguments.operands[0] == "-";
  const std::string name = is_piped ? "standard input" : arguments.operands[0];
  const std::string text =
      is_piped ? read_standard_input(max_table_bytes) : read_text_file(name, max_table_bytes);

  std::vector<Ladder> ladders;
  Strings sentences;
  std::string readings;
  for (ErrorTable& table : read_error_tables(text, name, options)) {
    ladders.emplace_back(std::move(table.ladder)).tolerance = tolerance;
    for (const auto& sentence : table.reading) readings += printable(sentences.emplace_back(sentence)) + "\n";
    readings += "\n";
  }
  const Study study{.name = std::filesystem::path(name).filename(), .note = join(sentences, "\n\n")};
  const StudyOptions judging = execution_from(arguments, ladders).conduct;
  const auto folder = arguments.has("out") ? output_folder(arguments, "") : "";
  if (judging.baseline && !folder.empty()) judging.baseline->keep_out_of(folder);
  const Outcome outcome = judge_ladders(study, std::move(ladders), judging);

  fmt::print("{}", readings);
  if (!folder.empty()) return publish(outcome, folder, true);
  fmt::print("{}", terminal_report(outcome, wants_colour(STDOUT_FILENO)));
  return exit_status(overall_verdict(outcome));
}

}  // namespace

Command rates_command() {
  std::vector<Option> options = foreign_options();
  options.insert(options.end(),
                 {{"errors", "COLUMN,...", errors_help, true},
                  {"sizes", "1/10,1/20,1/40", "the levels' sizes, in the order of the text", true},
                  {"across", "", "the levels run along the rows"},
                  {"size", "COLUMN", "the column of sizes, by name or number, if that is not plain", true},
                  {"dim", "D", "the sizes are total counts in D dimensions: h = N^(-1/D)", true},
                  {"ratio", "R", "each level, or each unit of a level index, divides the size by R", true},
                  {"table", "N|all", "which table or ladder, if the text has several", true},
                  {"skip", "COLUMN", "it holds no errors", true},
                  {"rates", "", "the numbers are rates, and there are no errors"},
                  {"ignore-rates", "", "do not check the reading against the table's own rates"},
                  baseline_option(),
                  {"out", "DIR", "also write a report there"}});
  return {"rates",
          "TABLE [options]",
          1,
          1,
          "Judge a table or log of errors that any other code printed; - reads standard input.",
          options,
          "nsverify rates errors.csv --expect L2=3 --expect H1=2",
          rates};
}

}  // namespace nsverify
