// Reads the formulas of a problem file.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>

#include "formulas/formula.hpp"
#include "harness/support/parameters.hpp"
#include "harness/support/toml_value.hpp"

namespace nsverify {

/// The names that a problem file's formulas may use: the variables and the file's `[parameters]`.
class FormulaScope {
 public:
  /// Declares each entry of `table`, which may be null, in `parameters`, and takes its value from there.
  /// The `fixed` entries are further parameters, which the command line cannot set.
  FormulaScope(int dimension, const TomlValue* table, Parameters& parameters,
               const std::vector<TomlValue>& fixed = {});

  /// Returns null if there is no parameter of that name.
  const Formula* parameter(const std::string& name) const;

  Formula scalar(const TomlValue& value) const;
  Formulas vector(const TomlValue& value) const;

  /// A formula that depends on no variable.
  double number(const TomlValue& value) const;
  std::array<double, 3> point(const TomlValue& value) const;

 private:
  struct Definition {
    Expression expression;
    std::string place;
  };

  void resolve(const std::string& name, const std::map<std::string, Definition>& definitions,
               std::set<std::string>& open);

  int dimension_;
  std::map<std::string, Formula> meanings_;
  Strings names_;
};

}  // namespace nsverify
