// For libFuzzer; scripts/fuzz builds it. An input must be read or refused, and do nothing else.
#include <array>
#include <cstdint>

#include "formulas/formula_text.hpp"
#include "formulas/tape.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/outside/external/result_text.hpp"
#include "harness/outside/table_reader/error_table.hpp"
#include "harness/support/text_file.hpp"

namespace {

using namespace nsverify;

void try_table(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  as_named_lines(text, {.cells = 8});
  const std::array<TableOptions, 6> choices{{{.expect = {"2"}, .all_tables = true},
                                             {.expect = {"k+1"}, .dimension = 2},
                                             {.expect = {"exponential"}},
                                             {.expect = {"2"}, .ratio = 2, .rates_only = true},
                                             {.expect = {"2"}, .ratio = 2, .values = {"2"}},
                                             {.expect = {"h^2+dt"}, .patterns = {"miss=by (.*)"}}}};
  for (const auto& [ladder, reading] :
       read_error_tables(text, "table", choices.at(bytes.size() % choices.size()))) {
    for (const auto& expectation : ladder.expectations) check_order(ladder, expectation);
  }
}

void try_formula(std::string_view text) {
  const Formula formula(parse_expression(text, {"x", "y", "t", "nu"}), Formula::variables(2));
  try {
    Tape({formula, formula.derivative(0).derivative(1)}, 1).at({0.3, 0.4, 0}, 0.5);
  } catch (const std::domain_error&) {  // a pole, which the reader of problem files refuses
  }
  formula_text(formula, Language::fortran);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const bool is_table = std::getenv("NSVERIFY_FUZZ_FORMULAS") == nullptr;
  try {
    (is_table ? try_table : try_formula)(std::string(data, data + size));
  } catch (const InputError&) {  // a refusal is a right answer
  }
  return 0;
}
