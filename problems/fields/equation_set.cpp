#include "problems/fields/equation_set.hpp"

#include <algorithm>

#include "formulas/parsed_system.hpp"
#include "formulas/tensor_calculus.hpp"
#include "harness/planning/study_file.hpp"
#include "harness/support/digest.hpp"
#include "harness/support/toml_value.hpp"

namespace nsverify {
namespace {

constexpr std::size_t most_fields = 20;

// A field's name is a key of problem files, and starts the names of quantities and pictures.
const Strings reserved_field_names{"u",     "p",         "velocity",  "pressure",   "predictor",
                                   "type",  "traction",  "potential", "centre",     "radius",
                                   "speed", "vorticity", "momentum",  "streamlines"};

// `up` is the unit vector along the last axis.
const Strings given_symbols{"x", "y", "z", "t", "nu", "pi", "u", "up"};

void declare_symbol(const TomlValue& value, Strings& symbols) {
  const std::string& name = value.text();
  const auto is_word_character = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
      !std::ranges::all_of(name, is_word_character))
    refuse("{}: a symbol starts with a letter, and has only letters, digits and '_'", value.place);
  if (name == "p" || std::ranges::count(symbols, name) > 0)
    refuse("{}: {} has a meaning already; choose another symbol", value.place, in_quotes(name));
  symbols.push_back(name);
}

std::vector<EquationSet::Term> read_terms(const TomlValue& table, const Strings& symbols) {
  std::vector<EquationSet::Term> terms;
  for (const TomlValue& entry : table.entries()) {
    const Expression expression = entry.as([&](const std::string& text) {
      Expression parsed = parse_equation(text, symbols, TensorCalculus::operator_names());
      if (has_call(parsed, "=")) refuse("a term has no '='; the terms of an equation add up to its forcing");
      for (const auto& name : names_in(parsed)) {
        if (std::ranges::count(symbols, name) == 0)
          refuse("{}", unknown_name_message("symbol", name, symbols));
      }
      return parsed;
    });
    terms.push_back({entry.name, entry.text(), entry.place, expression});
  }
  return terms;
}

EquationSet::Field read_field(const TomlValue& table, const Strings& coefficients, const Strings& symbols) {
  if (table.name.empty() || std::islower(static_cast<unsigned char>(table.name[0])) == 0 ||
      table.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") != std::string::npos)
    refuse("{}: a field's name starts with a small letter, and has only such letters and digits",
           table.place);
  if (std::ranges::count(reserved_field_names, table.name) > 0)
    refuse("{}: this name has a meaning already; choose another", table.place);
  EquationSet::Field field{{table.name, table.text_or("words", table.name), table.require("symbol").text()}};
  if (const TomlValue* kind = table.find("kind")) {
    const Strings kinds{"scalar", "vector", "divergence-free"};
    const auto name = kind->as([&](const std::string& text) { return match_name("kind", text, kinds); });
    field.kind = static_cast<EquationSet::Field::Kind>(std::ranges::find(kinds, name) - kinds.begin());
  }
  field.diffusivity = table.require("diffusivity").as([&](const std::string& text) {
    return match_name("coefficient", text, coefficients);
  });
  field.terms = read_terms(table.require("terms"), symbols);
  if (field.terms.empty()) refuse("{}: the equation has no terms", table.place);
  return field;
}

EquationSet parse_equations(std::string_view text, const std::string& source) {
  const TomlValue file = parse_toml(text, source);
  file.allow_keys({"summary", "coefficients", "momentum", "fields"});
  EquationSet equations{std::filesystem::path(source).stem().string(), source, file.text_or("summary", ""),
                        digest_of(std::string(text))};
  Strings symbols = given_symbols;
  for (const TomlValue& coefficient : file.require("coefficients").list()) {
    declare_symbol(coefficient, symbols);
    equations.coefficients.push_back(coefficient.text());
  }
  const TomlValue& fields = file.require("fields");
  if (fields.entries().empty() || fields.entries().size() > most_fields)
    refuse("{}: a system has from 1 to {} further fields", fields.place, most_fields);
  for (const TomlValue& table : fields.entries()) {
    table.allow_keys({"symbol", "words", "kind", "diffusivity", "terms"});
    declare_symbol(table.require("symbol"), symbols);
  }
  if (const TomlValue* terms = file.find("momentum")) equations.momentum = read_terms(*terms, symbols);
  for (const TomlValue& table : fields.entries())
    equations.fields.push_back(read_field(table, equations.coefficients, symbols));
  return equations;
}

SymbolicTensor tensor_of(const Expression& expression, const std::map<std::string, SymbolicTensor>& meanings,
                         TensorCalculus& calculus) {
  if (expression.kind == Expression::Kind::name) {
    if (!meanings.contains(expression.text)) refuse("the problem has no {}", expression.text);
    return meanings.at(expression.text);
  }
  std::vector<SymbolicTensor> operands;
  operands.reserve(expression.operands.size());
  for (const auto& operand : expression.operands) operands.push_back(tensor_of(operand, meanings, calculus));
  return calculus.apply(expression, operands);
}

SymbolicTensor as_tensor(const Formulas& components) {
  const auto count = static_cast<int>(components.size());
  return {count == 1 ? std::vector<int>{} : std::vector{count}, components};
}

}  // namespace

std::string EquationSet::text() const {
  const auto sum = [](std::string start, const std::vector<Term>& terms) {
    for (const Term& term : terms) {
      const bool is_negative = term.text.starts_with('-');
      start += start.empty() ? term.text : is_negative ? " - " + term.text.substr(1) : " + " + term.text;
    }
    return start;
  };
  Strings lines{sum("diff(u, t) + dot(u, grad(u)) - nu*laplace(u) + grad(p)", momentum) +
                " = forcing, div(u) = 0"};
  for (const Field& field : fields) {
    lines.push_back(fmt::format("{}: {} = forcing", field.measured.name, sum("", field.terms)));
    if (field.kind == Field::Kind::divergence_free)
      lines.back() += fmt::format(", div({}) = 0", field.measured.symbol);
  }
  return join(lines, "\n");
}

std::shared_ptr<const EquationSet> load_equations(const std::string& source,
                                                  const std::filesystem::path& folder) {
  if (names_a_file(source)) {
    const std::string path = (folder / source).lexically_normal().string();
    return std::make_shared<EquationSet>(parse_equations(read_text_file(path), path));
  }
  Strings names = names_of(builtin_equations());
  names.emplace_back(navier_stokes);
  const std::string name = match_name("system of equations", source, names);
  if (name == navier_stokes) return nullptr;
  return std::make_shared<EquationSet>(
      parse_equations(find_named("system", name, builtin_equations()).text, name));
}

Formulas value_of(const EquationSet::Term& term, const TermArguments& arguments, int dimension,
                  int components) {
  const auto number = [](const char* text) { return Formula(parse_expression(text, {}), {}); };
  Formulas up(dimension);
  up.back() = number("1");
  std::map<std::string, SymbolicTensor> meanings{{"pi", as_tensor({number("pi")})}, {"up", as_tensor(up)}};
  for (const auto& [name, variable] : Formula::variables(dimension)) meanings[name] = as_tensor({variable});
  for (const auto& [name, formulas] : arguments) meanings[name] = as_tensor(formulas);
  return at_place(term.place, [&] {
    TensorCalculus calculus(dimension, has_call(term.expression, "nabla_grad"));
    const SymbolicTensor value = tensor_of(term.expression, meanings, calculus);
    const SymbolicTensor wanted = as_tensor(Formulas(components));
    if (value.shape != wanted.shape)
      refuse("the term is {}, and its equation is for {}", value.kind(), wanted.kind());
    return value.components;
  });
}

Formulas sum_of_terms(const std::vector<EquationSet::Term>& terms, const TermArguments& arguments,
                      int dimension, int components) {
  Formulas sum(components);
  for (const EquationSet::Term& term : terms) {
    const Formulas value = value_of(term, arguments, dimension, components);
    for (int c = 0; c < components; ++c) sum[c] = sum[c] + value[c];
  }
  return sum;
}

}  // namespace nsverify
