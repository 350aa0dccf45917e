#include "reports/groups/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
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

// The exact function minus the computed one. A scheme that is the `reference` gives the exact one.
std::string difference_of(const MeasuredField& field, bool reference) {
  const auto letter = greek_letter(field.symbol);
  return fmt::format("{0}{1} − {0}_{{{2}}}", letter ? utf8_of(*letter) : field.symbol,
                     reference ? "_{ref}" : "", field == MeasuredField::predictor ? "1,h" : "h");
}

// ℓ^p(X) is the discrete norm in time, weighted by the step. An error that `is_brief` needs no brackets.
std::string math_of(const ErrorNorm& norm, const std::string& error, bool is_brief) {
  using enum ErrorNorm::InTime;
  const std::string operand = is_brief ? error : "(" + error + ")";
  const std::string in_space = norm.in_space == ErrorNorm::InSpace::h1 ? "∇" + operand : error;
  switch (norm.in_time) {
    case end:
      return fmt::format("‖{}({})‖_{{L^{{{}}}}}", in_space == error ? operand : in_space,
                         norm.field.symbol == "T" ? "t_{N}" : "T",
                         norm.in_space == ErrorNorm::InSpace::linf ? "∞" : "2");
    case square_sum:
      return "‖" + in_space + "‖_{ℓ^{2}(L^{2})}";
    case largest:
      return "‖" + in_space + "‖_{ℓ^{∞}(L^{2})}";
    case quotient:
      return "‖d_{t}" + operand + "‖_{ℓ^{2}(L^{2})}";
    case sum:
      return "‖" + in_space + "‖_{ℓ^{1}(L^{2})}";
    case mean:
      return "‖mean_{t}" + operand + "‖_{L^{2}}";
    case weighted_largest:
      break;
  }
  return "‖min(t, 1)" + operand + "‖_{ℓ^{∞}(L^{2})}";
}

// The notations of all quantities but the errors.
const std::map<std::string_view, Notation>& notations() {
  static const std::map<std::string_view, Notation> all{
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
      {"upper_separation", {"upper separation"}},
      {"upper_reattachment", {"upper reattachment"}},
      {"smallest_u", {"", "u_{x,min}"}},
      {"waves", {"number of waves"}},
      {"nusselt", {"", "Nu"}},
      {"nusselt_period", {"period of ", "Nu"}},
      {"mean_nusselt", {"mean ", "Nu"}},
      {"spectrum", {"", "∑_{k} E(k)"}},
      {"cutoff_wavenumber", {"cut-off ", "k_{c}"}},
      {"pressure", {"pressure ", "p_{h}"}},
      {"error_pictures", {"error ", "u - u_{h}"}},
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

std::optional<ErrorNorm> norm_in(const Ladder& ladder, std::string_view quantity) {
  return ladder.origin().has_known_case ? norm_named(quantity, ladder.fields) : std::nullopt;
}

// The short symbol for a field's error, or nothing.
std::string brief_error_of(const MeasuredField& field) {
  return field == MeasuredField::velocity ? "e" : field == MeasuredField::predictor ? "e_{1}" : "";
}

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
  // A parameter may have a Greek letter's name, as in "gamma = 10".
  const std::string_view start = item.substr(0, item.find(" = "));
  const std::string_view greek = start != item && greek_letter(start) ? start : "h";
  for (const std::string_view name :
       std::array<std::string_view, 6>{"h", "dt", "t", "T", "viscosity", greek}) {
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
  if (const auto norm = norm_in(ladder, quantity))
    return math_phrase(math_of(*norm, difference_of(norm->field, !ladder.references.empty()), false));
  const auto found = notations().find(quantity);
  if (!ladder.origin().has_known_case || found == notations().end()) return text_phrase(quantity);
  const auto& [words, math] = found->second;
  return math.empty() ? text_phrase(words) : text_phrase(words) + math_phrase(math);
}

Phrase brief_notation_of(const Ladder& ladder, std::string_view quantity) {
  const auto norm = norm_in(ladder, quantity);
  if (!norm || brief_error_of(norm->field).empty()) return notation_of(ladder, quantity);
  return math_phrase(math_of(*norm, brief_error_of(norm->field), true));
}

Phrase brief_notation_note(const Ladder& ladder, const Strings& quantities) {
  Phrase note;
  for (const MeasuredField& field : {MeasuredField::velocity, MeasuredField::predictor}) {
    const auto is_of_it = [&](const std::string& quantity) {
      const auto norm = norm_in(ladder, quantity);
      return norm && norm->field == field;
    };
    if (std::ranges::none_of(quantities, is_of_it)) continue;
    note += text_phrase(note.empty() ? "Here " : " and ") +
            math_phrase(brief_error_of(field) + " = " + difference_of(field, !ladder.references.empty()));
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
