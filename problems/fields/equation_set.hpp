// A system of equations with further fields, as its file gives it.
#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "formulas/formula.hpp"
#include "harness/model/error_norm.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify {

/// The name of the equations that have no further field.
constexpr const char* navier_stokes = "navier-stokes";

/// The Navier-Stokes equations, with more terms on the left side, and an equation for each further field.
struct EquationSet {
  /// The sum of an equation's terms is its forcing.
  struct Term {
    std::string name;
    std::string text;
    std::string place;
    Expression expression;
  };

  struct Field {
    enum class Kind { scalar, vector, divergence_free };
    MeasuredField measured;
    Kind kind = Kind::scalar;
    std::string diffusivity{};  ///< the coefficient in its flux through a boundary
    std::vector<Term> terms{};

    int components(int dimension) const { return kind == Kind::scalar ? 1 : dimension; }
  };

  std::string name{};
  std::string source{};  ///< the name of a built-in one, or else its file
  std::string summary{};
  std::string digest{};
  Strings coefficients{};
  std::vector<Term> momentum{};
  std::vector<Field> fields{};

  /// One line for each.
  std::string text() const;
};

/// The *.toml files of builtin/equations/.
const EmbeddedFiles& builtin_equations();

/// From a name, or a file whose path starts from `folder`. Null for the Navier-Stokes equations. Throws
/// InputError.
std::shared_ptr<const EquationSet> load_equations(const std::string& source,
                                                  const std::filesystem::path& folder = {});

/// The velocity u, each further field and each coefficient, by symbol.
using TermArguments = std::map<std::string, Formulas>;

/// Throws InputError unless the term is defined, and has so many components.
Formulas value_of(const EquationSet::Term& term, const TermArguments& arguments, int dimension,
                  int components);
Formulas sum_of_terms(const std::vector<EquationSet::Term>& terms, const TermArguments& arguments,
                      int dimension, int components);

}  // namespace nsverify
