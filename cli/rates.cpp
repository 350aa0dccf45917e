#include "cli/execution.hpp"
#include "harness/outside/curves/curve_ladder.hpp"
#include "harness/outside/curves/level_curves.hpp"
#include "harness/outside/curves/reference_curve.hpp"
#include "harness/support/expression.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify {
namespace {

double read_ratio(const std::string& text) {
  const double ratio = read_number(text, Range::positive);
  if (ratio == 1) refuse("with 1 all levels would have one size");
  return ratio;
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
          .sizes = sizes_from(arguments, 2),
          .across = arguments.has("across")};
}

constexpr std::size_t max_curve_files = 100;

bool reads_curves(const Arguments& arguments) {
  if (arguments.operands.size() > 1 || arguments.has("profile") || arguments.has("from")) return true;
  const auto values = read_wanted_values(arguments.values("values"));
  const auto has_statistic = [&](std::string_view text) {
    return std::ranges::any_of(values,
                               [&](const WantedValue& value) { return needs_a_history(value, text); });
  };
  const std::string& file = arguments.operands[0];
  std::error_code ignored;
  return has_statistic("") && !arguments.has("pattern") && std::filesystem::is_regular_file(file, ignored) &&
         has_statistic(read_text_file(file, max_number_table_bytes));
}

// The check that --reference stands for.
Study with_reference(Study study, const Arguments& arguments) {
  if (arguments.has("uncertainty") && !arguments.has("reference"))
    refuse("--uncertainty is that of the data, so it needs --reference");
  if (!arguments.has("reference")) return study;
  const auto profiles = read_wanted_profiles(arguments.values("profile"));
  if (profiles.size() != 1) refuse("--reference: a curve is compared with one --profile");
  Claim claim{.kind = "reference",
              .test = Claim::Test::curve,
              .place = "--reference",
              .quantity = profiles[0].name,
              .file = arguments.values("reference")[0]};
  claim.data_uncertainty = arguments.read_or(
      "uncertainty", std::optional<double>(),
      [](const std::string& text) { return std::optional(read_number(text, Range::non_negative)); });
  study.parts = {{.claims = {claim}}};
  read_reference_curves(study);
  return study;
}

int rates_of_curves(const Arguments& arguments) {
  for (const char* option :
       {"pattern", "errors", "across", "size", "ratio", "table", "skip", "rates", "ignore-rates"}) {
    if (arguments.has(option))
      refuse("--{} is for one table of all levels, and does not go with histories, profiles or several files",
             option);
  }
  const Strings& files = arguments.operands;
  const CurveOptions options{
      arguments.value("label").value_or(std::filesystem::path(files.back()).filename()),
      arguments.values("profile"),
      arguments.read_or("from", std::optional<double>(),
                        [](const std::string& text) { return std::optional(read_number(text)); })};
  const Study study = with_reference({.name = options.name}, arguments);
  return judge_and_publish(arguments, study,
                           {read_curve_ladder(files, table_options_from(arguments), options)});
}

int rates(const Arguments& arguments) {
  tolerance_from(arguments);  // a bad one is refused before the reading
  if (reads_curves(arguments)) return rates_of_curves(arguments);
  const TableOptions options = table_options_from(arguments);
  const bool is_piped = arguments.operands[0] == "-";
  const std::string name = is_piped ? "standard input" : arguments.operands[0];
  const std::string own_name = std::filesystem::path(name).filename();
  const Study study = with_reference({.name = arguments.value("label").value_or(own_name)}, arguments);
  const std::string text =
      is_piped ? read_standard_input(max_table_bytes) : read_text_file(name, max_table_bytes);
  std::vector<ErrorTable> tables = read_error_tables(text, name, options);
  for (ErrorTable& table : tables) {
    for (Run& run : table.ladder.runs) run.settings.setup.scheme.replace(0, own_name.size(), study.name);
  }
  return judge_and_publish(arguments, study, std::move(tables));
}

}  // namespace

Command rates_command() {
  std::vector<Option> options = foreign_options();
  options.insert(
      options.end(),
      {{"errors", "COLUMN,...", errors_help, true},
       {"sizes", "1/10,1/20,1/40", "the levels' sizes, in the order of the text or the files", true},
       {"across", "", "the levels run along the rows"},
       {"size", "COLUMN", "the column of sizes, by name or number, where the headings do not tell", true},
       {"dim", "D", "the sizes are total counts in D dimensions: h = N^(-1/D)", true},
       {"ratio", "R", "each level, or each unit of a level index, divides the size by R", true},
       {"table", "N|all", "which table or ladder, if the text has several", true},
       {"skip", "COLUMN", "it holds no errors", true},
       {"rates", "", "the numbers are rates, and there are no errors"},
       {"ignore-rates", "", "do not check the reading against the table's own rates"},
       {"from", "T", from_help},
       {"profile", "[NAME=]COLUMN", profile_help, true},
       {"reference", "FILE", "a curve to show beside the profile"},
       {"uncertainty", "U",
        "the uncertainty of that curve's values; if it is given, the profile must agree with them"},
       {"label", "TEXT", "the code's name in tables and legends"},
       baseline_option(),
       {"out", "DIR", "also write a report there"}});
  return {"rates",
          "TABLE... [options]",
          1,
          max_curve_files,
          "Judge another code's table or log of errors (- is standard input), or its histories or profiles.",
          options,
          "nsverify rates errors.csv --expect L2=3 --expect H1=2",
          rates};
}

}  // namespace nsverify
