#include <numbers>

#include "harness/support/parameters.hpp"
#include "harness/support/text_file.hpp"
#include "harness/support/toml_value.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

using namespace std::string_literals;

std::string formula_refusal(const std::string& text) {
  return refusal([&] { read_number(text, Range::any, {{"h", 0.5}}); });
}

TEST(Formulas, FollowTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> examples{{"1/600", 1.0 / 600},
                                                             {"2^-1*3", 1.5},
                                                             {"-2^2", -4},
                                                             {"2**3**2", 512},
                                                             {"8/-2*3", -12},
                                                             {"1 - 2 - 3", -4},
                                                             {"ln(E)", 1},
                                                             {".5e1", 5},
                                                             {"min(3, 2) + max(1, 5)", 7},
                                                             {"Abs(-2)", 2},
                                                             {"\u22123", -3},
                                                             {"if(1 < 2, 3, 4)", 3},
                                                             {"if(1 > 2, 3, 4)", 4},
                                                             {"Pi", std::numbers::pi}};
  for (const auto& [text, value] : examples) EXPECT_DOUBLE_EQ(read_number(text), value) << text;
}

TEST(Formulas, MistakesNameTheColumnAndTheCause) {
  EXPECT_THAT(formula_refusal("h/"), AllOf(HasSubstr("column 3"), HasSubstr("ends")));
  EXPECT_THAT(formula_refusal("2h"), AllOf(HasSubstr("column 2"), HasSubstr("'*'")));
  EXPECT_THAT(formula_refusal("sin(h"), HasSubstr("expected ')'"));
  EXPECT_THAT(formula_refusal("1 + sqr(h)"), AllOf(HasSubstr("column 5"), HasSubstr("Did you mean 'sqrt'")));
  EXPECT_THAT(formula_refusal("H/2"), HasSubstr("Did you mean 'h'"));
  EXPECT_THAT(formula_refusal("0,5"), HasSubstr("point"));
  EXPECT_THAT(formula_refusal("1e999"), HasSubstr("range"));
  for (const auto* text : {"nan", "1/0", "sqrt(-1)", "Inf"})
    EXPECT_THAT(formula_refusal(text), HasSubstr("finite"));
}

TEST(Formulas, PastTheLimitsAreRefused) {
  EXPECT_THAT(formula_refusal(std::string(5000, '(') + "1"), HasSubstr("nested deeper"));
  EXPECT_THAT(formula_refusal(std::string(5000, '-') + "1"), HasSubstr("nested deeper"));
  EXPECT_THAT(formula_refusal(std::string(max_formula_length + 1, '1')), HasSubstr("limit"));
}

TEST(Formulas, AnyTextIsReadAsInParenthesesOrRefused) {
  int read = 0;
  EXPECT_TRUE(holds([&] {
    const Strings pieces{"h", "2", ".", "e",   "(",  ")", "^",    "*",  "/",
                         "-", ",", " ", "sin", "if", "<", "\xE2", "\0"s};
    std::string text;
    for (const auto& piece : *rc::gen::scale(0.06, rc::gen::container<Strings>(rc::gen::elementOf(pieces))))
      text += piece;
    const auto value_of = [](const std::string& formula) {
      return read_number(formula, Range::any, {{"h", 0.5}});
    };
    double value = 0;
    if (refusal([&] { value = value_of(text); }) != "(accepted)") return true;  // any other exception fails
    ++read;
    return std::isfinite(value) && value_of("-(" + text + ")") == -value;
  }));
  EXPECT_GT(read, 0);
}

TEST(Names, MatchInAnyCaseAndSuggestTheNearest) {
  const Strings valid{"cnle", "cnle-stab", "end_time"};
  EXPECT_EQ(match_name("scheme", "CNLE_Stab", valid), "cnle-stab");
  EXPECT_EQ(match_name("key", "End-Time", valid), "end_time");
  EXPECT_THAT(refusal([&] { match_name("scheme", "cnel", valid); }), HasSubstr("Did you mean 'cnle'?"));
  EXPECT_THAT(refusal([&] { match_name("scheme", "cnlestab", valid); }),
              HasSubstr("Did you mean 'cnle-stab'?"));
}

TEST(Parameters, AreDeclaredAndReadInOneCall) {
  Parameters parameters(parse_choice("s: Alpha=min(1, 1/4), alhpa=2").assignments);
  EXPECT_EQ(parameters.number("alpha", "1", ""), 0.25);
  EXPECT_EQ(parameters.option("side", {"left", "right"}, ""), "left");
  EXPECT_THAT(names_of(parameters.declared()), ElementsAre("alpha", "side"));
  EXPECT_THAT(refusal([&] { parameters.refuse_unknown(); }), HasSubstr("'alhpa'. Did you mean 'alpha'?"));
  EXPECT_THAT(refusal([] { parse_choice("s:a=1,a=2"); }), HasSubstr("twice"));
  EXPECT_THAT(refusal([] { parse_choice("s:a=1.5,-0.5"); }), HasSubstr("';'"));
}

TEST(TextFiles, GiveTheSameTextHoweverTheyWereSaved) {
  for (const auto& bytes : {"a\xC3\xA9\n"s,
                            "\xEF\xBB\xBF"
                            "a\xC3\xA9\r\n"s,
                            "a\xE9\r"s,
                            "\xFF\xFE"
                            "a\0\xE9\0\r\0\n\0"s,
                            "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\n\0"s}) {
    EXPECT_EQ(decode_text(bytes), "a\u00E9\n");
  }
  EXPECT_THAT(refusal([] { decode_text("PK\3\4\0\0"s); }), HasSubstr("not a text file"));
}

TEST(TextFiles, ThatAreMissingOrTooLargeAreRefused) {
  const Scratch folder;
  const auto large = folder.write("large.toml", std::string(max_input_bytes + 1, '#'));
  EXPECT_THAT(refusal([&] { read_text_file(large); }), HasSubstr("large.toml: the file is larger"));
  EXPECT_THAT(refusal([&] { read_text_file(folder / "none.toml"); }), HasSubstr("No such file"));
  EXPECT_THAT(refusal([&] { read_text_file(folder.path()); }), HasSubstr("folder"));
}

TEST(TextFiles, AFailedWriteLeavesNothingBehind) {
  const Scratch folder;
  folder.write("target/kept", "1");
  EXPECT_THROW(write_file_atomically(folder / "target", "2"), std::system_error);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  EXPECT_EQ(content_of(folder / "target/kept"), "1");
}

TEST(Toml, MistakesNameTheFileLineAndCause) {
  const auto read = [](const std::string& text) {
    return refusal([&] { parse_toml(text, "f.toml").allow_keys({"cells", "dt"}); });
  };
  EXPECT_THAT(read("dt = 1\ncels = 2"), AllOf(HasSubstr("f.toml:2:"), HasSubstr("Did you mean 'cells'")));
  EXPECT_THAT(read("dt = 1\nDT = 2"), HasSubstr("twice"));
  EXPECT_THAT(read("\ndt = h/2"), AllOf(HasSubstr("f.toml:2:"), HasSubstr("need quotes")));
  EXPECT_THAT(read("dt = \u201Ch/2\u201D"), HasSubstr("straight quotes"));
  std::string deep;
  for (int i = 0; i < 100000; ++i) deep += "a.";
  EXPECT_THAT(read(deep + "a = 1"), HasSubstr("nested too deeply"));
}

}  // namespace
}  // namespace nsverify::test
