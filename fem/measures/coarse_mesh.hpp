// Interpolation and projection on a coarser mesh, as nudging needs them.
#pragma once

#include "fem/measures/transfer.hpp"

namespace nsverify {

/// The continuous functions of degree 1 on another mesh of a space's domain. Results are functions of the
/// first space again. They are exact if the first mesh is a refinement of the second. All ranks must call it.
class CoarseMesh {
 public:
  /// `cells` is as `RunSettings` has it.
  CoarseMesh(const Space& fine, const Problem& problem, int cells);
  ~CoarseMesh();

  /// The coarse interpolant of a `Velocity` or a `ScalarFunction`.
  template <class Function>
  Function interpolate(const Function& f) const {
    fine_.require(f);
    return Function(on_fine_mesh(at_coarse_nodes_(f)));
  }

  /// The L2 projection of such a function on the coarse mesh.
  template <class Function>
  Function project(const Function& f) const {
    return Function(projection_of((fine_.mass() * f).values, kind_of<Function>));
  }

 private:
  Numbers on_fine_mesh(const Numbers& exported) const;
  Numbers projection_of(const Numbers& load, FunctionKind kind) const;

  const Space& fine_;
  Space coarse_;
  PointEvaluator at_coarse_nodes_;
  PointEvaluator at_fine_nodes_;
  std::unique_ptr<detail::ScalarSolver> mass_;
};

}  // namespace nsverify
