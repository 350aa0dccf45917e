#include "reports/text/latex_text.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <sstream>

#include "reports/text/escape.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

using Spellings = std::map<char32_t, std::string>;

// Each word is a letter, and then its spelling.
Spellings spellings_in(const char* list) {
  Spellings spellings;
  std::istringstream words(list);
  for (std::string word; words >> word;) {
    const std::u32string letters = letters_of(word);
    spellings[letters[0]] = utf8_of(letters.substr(1));
  }
  return spellings;
}

const Spellings& math_spellings() {
  static const Spellings spellings = spellings_in(R"(
      α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo
      π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ϵ\epsilon ϑ\vartheta ϕ\phi
      ϖ\varpi ϱ\varrho Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
      ά\acute\alpha έ\acute\varepsilon ή\acute\eta ί\acute\iota ό\acute{o} ύ\acute\upsilon ώ\acute\omega
      ±\pm ∓\mp −- ×\times ÷\div ·\cdot ⋅\cdot ∙\cdot •\bullet ∗* ∘\circ °{}^\circ ′{}' ″{}'' ∞\infty ‖\| ∥\| ∣|
      ∇\nabla ∂\partial ∆\Delta √\surd ∑\Sigma ∏\Pi ∫\smallint ℓ\ell ℏ\hbar ½\frac12 ¼\frac14 ¾\frac34 ¬\neg
      ≤\leq ≥\geq ≠\neq ≈\approx ≃\simeq ∼\sim ≡\equiv ∝\propto ≪\ll ≫\gg ∈\in ∉\notin ⊂\subset ∩\cap ∪\cup
      ∅\emptyset ∀\forall ∃\exists ⊥\perp ⊗\otimes ⊕\oplus ⟨\langle ⟩\rangle ←\leftarrow →\rightarrow
      ↑\uparrow ↓\downarrow ↔\leftrightarrow ⇒\Rightarrow ℝ\mathbf{R} †\dagger
      ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁺{}^+ ⁻{}^- ⁿ{}^n ʰ{}^h ᵀ{}^T
      ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ₊{}_+ ₋{}_- ₕ{}_h ᵢ{}_i ₖ{}_k ₙ{}_n ₚ{}_p
      ₜ{}_t ₓ{}_x )"
                                                  "\u00B5\\mu \u2126\\Omega");
  return spellings;
}

// Brackets and stars would be read as arguments of the line break before them. The default encoding has no
// ogonek, for which the cedilla stands in.
const Spellings& text_spellings() {
  static const Spellings spellings = spellings_in(R"(
      \\textbackslash{} {\{ }\} $\$ &\& #\# %\% _\_ ^\textasciicircum{} ~\textasciitilde{} <\textless{}
      >\textgreater{} |\textbar{} `\`{} "\texttt{\char34} [{[} ]{]} *{*} –{--} —{---} ‐{-} ‑{-} ‘{`} ’{'} “{``}
      ”{''} „{,,} «{``} »{''} …\dots{} ¡{!`} ¿{?`} §\S{} ą\c{a} Ą\c{A} ę\c{e} Ę\c{E} į\c{i} Į\c{I} ų\c{u} Ų\c{U}
      ș\c{s} Ș\c{S} ț\c{t} Ț\c{T} ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX)");
  return spellings;
}

// The place of each letter in wncyr10, which the smallest TeX has with the fonts of the AMS.
std::size_t cyrillic_slot(char32_t letter) {
  constexpr std::u32string_view slots =
      U"ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ   Яюжйё   я                                 "
      U"АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ абцдефгхијклмнопчрстувщшыз   ьъ";
  return letter < 0x80 ? std::u32string_view::npos : slots.find(letter);
}

std::string cyrillic_word(std::u32string_view letters, std::size_t& at) {
  // \csname survives a caption, and \relax prevents the font's ligatures, which are for transliteration.
  std::string word = R"({\expandafter\font\csname wncyr\endcsname=wncyr10 at 1em\csname wncyr\endcsname)";
  for (; at < letters.size() && cyrillic_slot(letters[at]) != std::u32string_view::npos; ++at)
    word += fmt::format("\\char{}\\relax", cyrillic_slot(letters[at]));
  return word + "}";
}

// LaTeX builds these from UTF-8 itself.
bool is_accented_latin(char32_t letter) {
  constexpr std::u32string_view lacking = U"ÐÞðþĐđĦħĸĿŀŉŊŋŦŧ";
  return letter >= U'À' && letter <= U'ž' && lacking.find(letter) == std::u32string_view::npos;
}

// The accent of mathematics for a combining mark, or nothing.
std::string accent_of(char32_t mark) {
  static const Spellings accents{{0x300, "grave"}, {0x301, "acute"}, {0x302, "hat"},   {0x303, "tilde"},
                                 {0x304, "bar"},   {0x305, "bar"},   {0x306, "breve"}, {0x307, "dot"},
                                 {0x308, "ddot"},  {0x30C, "check"}, {0x20D7, "vec"}};
  return accents.contains(mark) ? accents.at(mark) : "";
}

bool is_blank(char32_t letter) {
  return letter == 0xA0 || (letter >= 0x2000 && letter <= 0x200A) || letter == 0x202F || letter == 0x3000;
}

std::string latex_letter(char32_t letter) {
  if (text_spellings().contains(letter)) return text_spellings().at(letter);
  if (math_spellings().contains(letter)) return "$" + math_spellings().at(letter) + "$";
  if (is_blank(letter)) return " ";
  return letter < 0x80 || is_accented_latin(letter) ? utf8_of(letter)
                                                    : fmt::format("{{{}}}", code_point_text(letter));
}

std::string latex_math(std::string_view math) {
  std::string text;
  bool after_command = false;
  for (const auto& [kind, written] : math_tokens(math)) {
    const auto known = math_spellings().find(letters_of(written)[0]);
    const std::string spelled = kind == MathToken::Kind::name     ? "\\mathrm{" + written + "}"
                                : known == math_spellings().end() ? written
                                                                  : known->second;
    if (after_command && std::isalpha(spelled[0]) != 0) text += ' ';
    text += spelled;
    after_command = spelled[0] == '\\' && std::isalpha(spelled.back()) != 0;
  }
  return "$" + text + "$";
}

}  // namespace

std::string latex_text(std::string_view text) {
  const std::u32string letters = letters_of(printable(text));
  std::string result;
  for (std::size_t at = 0; at < letters.size();) {
    const char32_t letter = letters[at];
    const char32_t next = letters[at + 1];
    const bool is_latin = letter < 0x80 && std::isalpha(static_cast<int>(letter)) != 0;
    if (cyrillic_slot(letter) != std::u32string_view::npos) {
      result += cyrillic_word(letters, at);
    } else if (!accent_of(next).empty() && (is_latin || (letter >= U'α' && letter <= U'ω'))) {
      result += fmt::format("$\\{}{{{}}}$", accent_of(next),
                            is_latin ? "\\mathrm{" + utf8_of(letter) + "}" : math_spellings().at(letter));
      at += 2;
    } else {
      result += latex_letter(letter) + (letter == next && (letter == '-' || letter == '\'') ? "{}" : "");
      ++at;
    }
  }
  return result;
}

std::string latex_of(const Phrase& phrase) {
  std::string result;
  for (const auto& [text, is_math] : phrase.pieces) result += is_math ? latex_math(text) : latex_text(text);
  return result;
}

bool latex_has_letter(char32_t letter) {
  return cyrillic_slot(letter) != std::u32string_view::npos || !latex_letter(letter).starts_with("{[U+");
}

std::optional<char32_t> greek_letter(std::string_view name) {
  for (char32_t letter = U'α'; letter <= U'ω'; ++letter) {
    if (math_spellings().at(letter) == "\\" + std::string(name)) return letter;
  }
  return name == "epsilon" ? std::optional(U'ε') : std::nullopt;
}

}  // namespace nsverify
