// All that is computed once for a mesh and an element.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "fem/assembly/convection.hpp"
#include "fem/assembly/divergence.hpp"
#include "fem/assembly/field_meter.hpp"
#include "fem/basics/algebra.hpp"
#include "fem/basics/element.hpp"

namespace nsverify::detail {

/// A scalar space with its constant matrices.
struct ScalarSpace : Basis {
  ScalarSpace(const Mesh& mesh, ScalarElement element, const QuadratureRule& rule, const CellBlocks& blocks,
              int dimension);

  std::shared_ptr<const Pattern> pattern;
  Numbers mass;
  Numbers stiffness;
  Numbers integrals;  ///< of the owned shape functions
  double volume;

  /// By local node, whether it lies on one of the sides.
  std::vector<bool> nodes_on(const std::vector<int>& sides) const;

  /// Of each component of a function.
  Numbers means(const Numbers& coefficients, int components) const;
  void remove_means(Numbers& coefficients, int components) const;
};

/// All that a `Space` computes once.
struct Tables {
  Tables(const Problem& problem, const Element& pair, int cells);

  int dimension;
  Element element;
  Box box;
  MPI_Comm ranks = world();
  std::unique_ptr<const Mesh> mesh;
  QuadratureRule rule;
  CellBlocks blocks;
  CellBatches batches;
  ScalarSpace velocity;
  ScalarSpace pressure;
  FieldMeter meter;                                 ///< of velocities
  std::shared_ptr<const TensorForms> tensor_forms;  ///< where they pay
  /// For all but the convection. On affine cells they are exact with fewer points.
  std::shared_ptr<const TensorForms> linear_tensor_forms;
  Divergence divergence;
  Convection convection;
  SparseMatrix jumps{};  ///< J(p, q) of `Continuity`

  /// This rank's faces on boundaries, with the same points for both spaces. They are mapped on first use.
  const std::vector<MappedFace>& boundary_faces(const ScalarSpace& space) const;

  long dofs() const { return long{dimension} * velocity.layout().total() + pressure.layout().total(); }

 private:
  mutable std::map<const ScalarSpace*, std::vector<MappedFace>> boundary_faces_;
};

}  // namespace nsverify::detail
