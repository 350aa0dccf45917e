#include "reports/groups/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <cstdlib>
#include <map>

#include "reports/text/latex_text.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

struct Notation {
  std::string_view words;
  std::string_view math{};
};

// ℓ^p(X) is the discrete norm in time, weighted by the step.
const std::map<std::string_view, Notation>& notations() {
  static const std::map<std::string_view, Notation> all{
      {"u_l2", {"", "‖(u − u_{h})(T)‖_{L^{2}}"}},
      {"u_h1", {"", "‖∇(u − u_{h})(T)‖_{L^{2}}"}},
      {"u_l2l2", {"", "‖u − u_{h}‖_{ℓ^{2}(L^{2})}"}},
      {"u_l2h1", {"", "‖∇(u − u_{h})‖_{ℓ^{2}(L^{2})}"}},
      {"u_maxl2", {"", "‖u − u_{h}‖_{ℓ^{∞}(L^{2})}"}},
      {"u_maxh1", {"", "‖∇(u − u_{h})‖_{ℓ^{∞}(L^{2})}"}},
      {"dudt_l2l2", {"", "‖d_{t}(u − u_{h})‖_{ℓ^{2}(L^{2})}"}},
      {"p_l2", {"", "‖(p − p_{h})(T)‖_{L^{2}}"}},
      {"p_l1l2", {"", "‖p − p_{h}‖_{ℓ^{1}(L^{2})}"}},
      {"p_mean_l2", {"", "‖mean_{t}(p − p_{h})‖_{L^{2}}"}},
      {"u_weighted_maxl2", {"", "‖min(t, 1)(u − u_{h})‖_{ℓ^{∞}(L^{2})}"}},
      {"predictor_l2l2", {"", "‖u − u_{1,h}‖_{ℓ^{2}(L^{2})}"}},
      {"predictor_l2h1", {"", "‖∇(u − u_{1,h})‖_{ℓ^{2}(L^{2})}"}},
      {"energy", {"energy ", "½‖u_{h}‖^{2}"}},
      {"modified_energy", {"modified energy"}},
      {"energy_budget", {"energy budget"}},
      {"energy_loss", {"energy loss ", "E(0) − E(t)"}},
      {"dissipated_energy", {"dissipated energy"}},
      {"momentum_x", {"momentum ", "∫ u_{x}"}},
      {"momentum_y", {"momentum ", "∫ u_{y}"}},
      {"momentum_z", {"momentum ", "∫ u_{z}"}},
      {"angular_momentum", {"angular momentum ", "∫(x u_{y} − y u_{x})"}},
      {"momentum_drift", {"drift of the momentum"}},
      {"angular_momentum_drift", {"drift of the angular momentum"}},
      {"helicity", {"helicity ", "(u_{h}, ∇ × u_{h})"}},
      {"enstrophy", {"enstrophy ", "½‖∇ × u_{h}‖^{2}"}},
      {"divergence", {"divergence ", "‖∇ · u_{h}‖"}},
      {"physical_dissipation", {"dissipation ", "ν‖∇u_{h}‖^{2}"}},
      {"artificial_dissipation", {"artificial dissipation"}},
      {"step_size", {"step ", "Δt_{n}"}},
      {"drag", {"drag ", "c_{D}"}},
      {"lift", {"lift ", "c_{L}"}},
      {"max_drag", {"", "c_{D,max}"}},
      {"max_lift", {"", "c_{L,max}"}},
      {"strouhal", {"", "St"}},
      {"pressure_drop", {"", "Δp"}},
      {"separation", {"separation ", "x_{s}"}},
      {"reattachment", {"reattachment ", "x_{r}"}},
      {"smallest_u", {"", "u_{x,min}"}},
      {"waves", {"number of waves"}},
      {"spectrum", {"", "∑_{k} E(k)"}},
      {"cutoff_wavenumber", {"cut-off ", "k_{c}"}},
      {"pressure", {"pressure ", "p_{h}"}},
      {"stable_dt", {"largest stable ", "Δt"}},
      {"unstable_dt", {"smallest unstable ", "Δt"}},
      {"iterations", {"iterations"}},
      {"matvecs", {"matrix-vector products"}},
      {"restarts", {"restarts"}},
      {"solver_seconds", {"solver's seconds"}},
      {"condition_number", {"condition number ", "κ"}},
      {"nonlinear_iterations", {"nonlinear iterations"}},
      {"rejected_steps", {"rejected steps"}},
      {"steady_time", {"steady at ", "t"}},
      {"seconds", {"seconds"}},
      {"peak_memory", {"memory in MB"}}};
  return all;
}

// With the reference scheme's solution in place of the exact one, where that is so.
Phrase difference_math(const Ladder& ladder, std::string math) {
  if (!ladder.references.empty()) {
    for (const std::string field : {"u", "p"}) boost::replace_all(math, field + " − ", field + "_{ref} − ");
  }
  return math_phrase(math);
}

const Notation* find_notation(const Ladder& ladder, std::string_view quantity) {
  const auto found = notations().find(quantity);
  return !ladder.origin().has_known_case || found == notations().end() ? nullptr : &found->second;
}

// Each short symbol, and what it stands for.
constexpr std::array<std::pair<const char*, const char*>, 2> brief_errors{
    {{"e", "u − u_{h}"}, {"e_{1}", "u − u_{1,h}"}}};

// The length of the number that the text starts with.
std::size_t number_length(const std::string& text) {
  char* end = nullptr;
  if (text.empty() || std::isdigit(static_cast<unsigned char>(text[0])) == 0) return 0;
  std::strtod(text.c_str(), &end);
  return end - text.c_str();
}

// A number, or a formula in h such as 0.1*h^(4/3). Empty for anything else.
std::string formula_as_math(std::string text) {
  std::string math;
  while (!text.empty()) {
    std::size_t length = number_length(text);
    if (length > 0) {
      math += number_as_math(text.substr(0, length));
    } else if (text[0] == '^') {
      const bool in_brackets = text[1] == '(';
      length = in_brackets ? text.find(')') + 1 : 1 + number_length(text.substr(1));
      const std::string exponent = length < 2    ? ""
                                   : in_brackets ? text.substr(2, length - 3)
                                                 : text.substr(1, length - 1);
      const bool is_simple =
          !exponent.empty() && exponent.find_first_not_of("0123456789./") == std::string::npos;
      if (!is_simple || math.empty() || math.ends_with('}')) return "";
      math += "^{" + exponent + "}";
    } else if (std::string_view("h/()*").find(text[0]) != std::string_view::npos) {
      math += text[0] != '*' ? text.substr(0, 1) : text[1] == 'h' ? " " : " · ";
      length = 1;
    } else {
      return "";
    }
    text.erase(0, length);
  }
  return math;
}

Phrase item_with_symbols(std::string_view item) {
  constexpr std::size_t longest = 28;  // mathematics is never broken
  for (const std::string_view name : {"h", "dt", "t", "T", "viscosity"}) {
    for (const std::string_view equals : {" = ", "=", " "}) {
      if (item.size() > longest || !item.starts_with(std::string(name).append(equals))) continue;
      const std::string value = formula_as_math(std::string(item.substr(name.size() + equals.size())));
      if (!value.empty()) return math_phrase(symbol_of(name).pieces[0].text + " = " + value);
    }
  }
  return text_phrase(item);
}

}  // namespace

Phrase notation_of(const Ladder& ladder, std::string_view quantity) {
  const Notation* notation = find_notation(ladder, quantity);
  if (notation == nullptr) return text_phrase(quantity);
  const Phrase words = text_phrase(notation->words);
  return notation->math.empty() ? words : words + difference_math(ladder, std::string(notation->math));
}

Phrase brief_notation_of(const Ladder& ladder, std::string_view quantity) {
  const Notation* notation = find_notation(ladder, quantity);
  if (notation == nullptr || !notation->words.empty()) return notation_of(ladder, quantity);
  std::string math(notation->math);
  for (const auto& [symbol, meaning] : brief_errors) {
    boost::replace_all(math, fmt::format("({})", meaning), symbol);
    boost::replace_all(math, meaning, symbol);
  }
  return difference_math(ladder, math);
}

Phrase brief_notation_note(const Ladder& ladder, const Strings& quantities) {
  Phrase note;
  for (const auto& error : brief_errors) {
    const auto uses_it = [&](const std::string& quantity) {
      const Notation* notation = find_notation(ladder, quantity);
      return notation != nullptr && notation->math.find(error.second) != std::string_view::npos;
    };
    if (std::ranges::none_of(quantities, uses_it)) continue;
    note += text_phrase(note.empty() ? "Here " : " and ") +
            difference_math(ladder, fmt::format("{} = {}", error.first, error.second));
  }
  return note.empty() ? note : note + ".";
}

Phrase symbol_of(std::string_view name) {
  if (name == "h" || name == "t" || name == "T") return math_phrase(name);
  if (name == "dt") return math_phrase("Δt");
  const auto letter = greek_letter(name == "viscosity" ? "nu" : name);
  return letter ? math_phrase(utf8_of(*letter)) : text_phrase(name);
}

Phrase with_symbols(std::string_view text) {
  const std::size_t comma = text.rfind(", ");
  if (comma == std::string_view::npos) return item_with_symbols(text);
  Phrase phrase;
  for (std::size_t start = 0; start <= comma;) {
    const std::size_t end = text.find(", ", start);
    phrase += item_with_symbols(text.substr(start, end - start)) + ", ";
    start = end + 2;
  }
  return phrase + item_with_symbols(text.substr(comma + 2));
}

Phrase with_symbols(const Ladder& ladder, std::string_view text) {
  return ladder.origin().has_known_case ? with_symbols(text) : text_phrase(text);
}

}  // namespace nsverify
