// The functionals that a problem declares.
#pragma once

#include <map>
#include <string>

#include "problems/meshes/cell_mesh.hpp"

namespace nsverify {

class FormulaScope;
struct Problem;
struct TomlValue;

/// One entry of a problem file's `[functionals]`. Its name says which members count.
struct Functional {
  double scale = 1;
  int side = -1;  ///< of a force or a flux
  Point from{};
  Point to{};
  std::string place{};
};
using Functionals = std::map<std::string, Functional>;

/// Needs the problem's domain and boundaries. Throws InputError.
Functionals read_functionals(const TomlValue& table, const FormulaScope& scope, const Problem& problem);

}  // namespace nsverify
