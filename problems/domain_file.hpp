// Reads a problem's domain and boundaries.
#pragma once

#include <filesystem>

#include "problems/formula_scope.hpp"
#include "problems/meshes/mesh_file.hpp"
#include "problems/problem.hpp"

namespace nsverify {

/// Reads a problem file's `[domain]` and `[boundary]`. It comes in steps, since formulas need the dimension,
/// and boundaries the solution. All throw InputError.
class DomainReader {
 public:
  /// A mesh file's path starts from `folder`.
  DomainReader(const TomlValue& domain, const std::filesystem::path& folder);

  int dimension() const { return dimension_; }

  /// A digest of the mesh file, if there is one.
  const std::string& digest() const { return digest_; }

  /// Sets the problem's box, mesh and boundaries.
  void read_into(Problem& problem, const TomlValue* boundaries, const FormulaScope& scope, bool all_periodic);

 private:
  Box read_box(const FormulaScope& scope) const;
  void read_mesh_boundaries(Problem& problem, const TomlValue* tables, const FormulaScope& scope);
  const MeshFile::Group& group_named(const TomlValue& table) const;
  void cover_the_rest(Problem& problem);

  const TomlValue& domain_;
  int dimension_ = 0;
  std::optional<MeshFile> file_;
  std::string digest_;
};

}  // namespace nsverify
