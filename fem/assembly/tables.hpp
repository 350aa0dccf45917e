// All that is computed once for a mesh and an element.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "fem/assembly/convection.hpp"
#include "fem/assembly/divergence.hpp"
#include "fem/assembly/faces.hpp"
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

  /// Tells for each local node whether it lies on one of the sides.
  std::vector<bool> nodes_on(const std::vector<int>& sides) const;

  /// The mean of each component of a function. Only the owned coefficients are read.
  Numbers means(std::span<const double> coefficients, int components) const;
  void remove_means(std::span<double> coefficients, int components) const;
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
  /// These serve all terms but the convection. On affine cells they are exact with fewer points.
  std::shared_ptr<const TensorForms> linear_tensor_forms;
  Divergence divergence;
  Convection convection;
  SparseMatrix jumps{};  ///< J(p, q) of `Continuity`

  /// A further field shares the velocity's nodes.
  const ScalarSpace& space_of(FunctionKind kind) const {
    return kind == FunctionKind::pressure ? pressure : velocity;
  }
  int components_of(FunctionKind kind) const { return kind == FunctionKind::vector ? dimension : 1; }
  std::size_t function_size(FunctionKind kind) const {
    return components_of(kind) * space_of(kind).layout().local();
  }
  std::size_t load_size(FunctionKind kind) const {
    return components_of(kind) * space_of(kind).layout().owned();
  }

  /// These are made on first use.
  const std::vector<FaceBlock>& faces(Mesh::Faces which) const;
  const Colouring& colours_of_interior_faces() const;

  /// Couples the nodes that share a cell, or else the cells of an interior face. The second has rows for the
  /// ghosts too.
  std::shared_ptr<const Pattern> pattern_between(const ScalarSpace& test, const ScalarSpace& trial,
                                                 bool across_faces) const;

  long dofs() const { return long{dimension} * velocity.layout().total() + pressure.layout().total(); }

 private:
  mutable std::map<Mesh::Faces, std::vector<FaceBlock>> faces_;
  mutable std::optional<Colouring> face_colours_;
  mutable std::map<std::tuple<const ScalarSpace*, const ScalarSpace*, bool>, std::shared_ptr<const Pattern>>
      patterns_;
};

}  // namespace nsverify::detail
