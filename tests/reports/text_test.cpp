#include "reports/groups/notation.hpp"
#include "reports/text/escape.hpp"
#include "reports/text/html_text.hpp"
#include "reports/text/latex_text.hpp"
#include "reports/text/wrapping.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

TEST(Escaping, AnyTextSurvivesCsv) {
  EXPECT_TRUE(holds([](const std::string& tail) {
    const std::string text = "a" + tail + "\",\n";
    return parse_csv("x,y\r\n" + csv_text(text) + ",1\r\n").at(0).at("x") == text;
  }));
  EXPECT_EQ(csv_text("=1+1"), "'=1+1");
}

TEST(Escaping, MarkupStaysText) {
  EXPECT_EQ(markdown_text("a|b *c* <i> `d` _e_ u_l2 $x$\n# f"),
            R"(a\|b \*c\* &lt;i\> \`d\` \_e\_ u_l2 \$x\$ \# f)");
  EXPECT_EQ(markdown_code_block("a```b", "sh"), "````sh\na```b\n````\n");
  EXPECT_EQ(shell_word("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(file_name_part("../../a b:c"), "a-b-c");
}

TEST(Escaping, StartsNoListOrRuleInMarkdown) {
  const std::map<std::string, std::string> escaped{{"1. x", "1\\. x"},
                                                   {"2024) y", "2024\\) y"},
                                                   {"7.", "7\\."},
                                                   {"---", "\\---"},
                                                   {"- - -", "\\- - -"},
                                                   {"-", "\\-"},
                                                   {"+", "\\+"},
                                                   {" - x", " \\- x"},
                                                   {"1.5 x", "1.5 x"},
                                                   {"-0.5%", "-0.5%"},
                                                   {"", ""}};
  for (const auto& [text, expected] : escaped) EXPECT_EQ(markdown_text(text), expected);
}

TEST(Escaping, GivesLatexOnlyLettersThatItHas) {
  EXPECT_EQ(latex_text("λ₂ é u\u0303 中"), R"($\lambda$${}_2$ é $\tilde{\mathrm{u}}$ {[U+4E2D]})");
}

TEST(Notation, IsThereForEachQuantityOfOursAndForNoneOfAnotherCode) {
  Ladder foreign;
  foreign.foreign = true;
  for (const auto& quantity : quantities()) {
    const Phrase notation = notation_of(Ladder{}, quantity.name);
    EXPECT_THAT(latex_of(notation), Not(HasSubstr("\\_"))) << quantity.name;
    EXPECT_TRUE(notation.has_math() || quantity.kind != Quantity::Kind::error) << quantity.name;
    EXPECT_EQ(notation_of(foreign, quantity.name), text_phrase(quantity.name));
  }
  EXPECT_EQ(latex_of(notation_of(Ladder{}, "u_l2h1")), R"($\|\nabla(u - u_{h})\|_{\ell^{2}(L^{2})}$)");
  EXPECT_EQ(html_of(notation_of(Ladder{}, "max_drag")),
            R"(<span class="math"><i>c</i><sub><i>D</i>,max</sub></span>)");
}

TEST(Notation, SetsOnlySettingsAsMathematics) {
  EXPECT_EQ(
      latex_of(with_symbols("a_b, viscosity 1e-05, dt = 0.1*h^(4/3), dt = min(h,1), h = h^2^3")),
      R"(a\_b, $\nu = 10^{-5}$, $\Delta t = 0.1 h^{4/3}$, dt = min(h,1), h = h\textasciicircum{}2\textasciicircum{}3)");
}

TEST(Wrapping, LosesOnlySpacesAndKeepsToTheWidth) {
  EXPECT_TRUE(holds([](const std::string& text) {
    std::string rest = printable(text);
    std::string joined;
    const auto lines = wrapped(text_phrase(text), 6, SIZE_MAX);
    for (const auto& line : lines) joined += line.pieces.at(0).text;
    std::erase(rest, ' ');
    std::erase(joined, ' ');
    return joined == rest && width_of(lines) < 6.3;  // a comma may hang
  }));
}

}  // namespace
}  // namespace nsverify::test
