// Calls a scheme's integrand at the quadrature points of cells and faces.
#pragma once

#include "fem/assembly/tables.hpp"
#include "fem/basics/kernel.hpp"

namespace nsverify::detail {

/// The places in a function's jet on one cell.
struct Jet {
  int components;
  int dimension;
  int order = 1;

  /// The value itself is not counted. They are numbered as for `Shapes::at`.
  int derivatives() const { return dimension + (order > 1 ? dimension * dimension : 0); }
  int size() const { return components * (1 + derivatives()); }
  int at(int component, int derivative) const {
    if (derivative < 0) return component;
    if (derivative < dimension) return components + component * dimension + derivative;
    return components * (1 + dimension) + component * dimension * dimension + derivative - dimension;
  }
};

/// A block of cells or of faces.
struct Patch {
  std::span<const CellBlock> halves;  ///< two on interior faces, and else one
  const FaceBlock* faces = nullptr;
};

/// What a form is integrated over, on this rank.
struct Region {
  static Region cells(const Tables& tables);
  static Region boundary(const Tables& tables, const std::vector<int>& sides);
  static Region interior_faces(const Tables& tables);

  /// Cells and interior faces are visited on several threads. Each visit may add to the rows of its own
  /// nodes.
  void for_patches(const std::function<void(const Patch&)>& visit) const;

  const Tables& tables;
  std::vector<Patch> patches{};
  int halves = 1;
};

/// The inputs of a kernel on a patch. Throws SchemeMistake if it asks for what is not there.
class KernelCall {
 public:
  KernelCall(const Tables& tables, const Kernel& kernel, const Patch& patch);

  /// The integrand's factors in a linear form or an integral.
  PointValues factors(int count) const { return call({}, count, size_); }

  /// Of a bilinear form with so many numbers in its jets: the column `trial * tests + test`. Throws
  /// SchemeMistake if it is not linear.
  PointValues coefficients(int trials, int tests) const;

 private:
  PointValues call(std::span<const double> trials, int columns, Eigen::Index rows) const;
  void require_linear(int trials, int tests, const PointValues& coefficients) const;

  const Kernel& kernel_;
  int dimension_;
  Eigen::Index size_;
  std::vector<PointValues> inputs_;
};

/// Whether any is not zero. Unlike Eigen's `any`, a sum is vectorised.
inline bool has_nonzero(const auto& values) {
  return values.abs().sum() != 0;
}

/// Throws SchemeMistake if the patch is of faces.
void require_cells_for_hessians(const Patch& patch);

}  // namespace nsverify::detail
