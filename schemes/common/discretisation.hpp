// The space, data and solver of a run.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "fem/forcing.hpp"
#include "fem/measures/coarse_mesh.hpp"
#include "fem/penalty_method.hpp"
#include "fem/saddle_point.hpp"
#include "harness/model/run.hpp"
#include "problems/validation.hpp"

namespace nsverify {

/// The data of a further field, or of one member of an ensemble.
struct DataOnMesh {
  template <class Source>
  DataOnMesh(const Space& space, const Source& source, double nu)
      : boundary(space, source, nu), forcing(space, source, nu) {}

  BoundaryValues boundary;
  Forcing forcing;
};

/// A problem on one mesh: what all steps of a run work with.
struct Discretisation {
  /// The schemes are told the mesh's h times `h_factor`. The audit so turns off the terms that hold h.
  Discretisation(const Problem& of, const RunSettings& settings,
                 const std::optional<PenaltyWeights>& penalties, double h_factor = 1);

  /// Forgets all that a checkpoint does not hold and that could change a later step's bits.
  void restart();

  const Problem& problem;
  const double nu;
  const double h;
  const Space space;
  const BoundaryValues boundary;
  const Forcing forcing;
  SaddlePointSolver solver;
  std::optional<PenaltyMethod> penalty_method{};
  std::optional<AnalyticField> advection{};
  const double end_time;
  const Scales scales;
  SaddlePointSolver projector{space, boundary, "auto"};  ///< whose solves are not counted
  std::optional<AnalyticField> solution{};               ///< its velocity, once a scheme has asked for it
  std::map<std::string, Operator> constants{};
  /// The last results of a step's first solves that give no state, the newest first, for their first guesses.
  std::array<std::deque<Flow>, 4> side_results{};
  /// The same for solves with several results, by the solve's number in the step and the result's in the
  /// solve.
  std::map<std::pair<std::size_t, std::size_t>, std::deque<Flow>> joint_results{};
  Values coefficients{};
  std::map<std::string, DataOnMesh> fields{};
  std::deque<DataOnMesh> members{};
  /// These are made when a scheme first asks for them.
  std::map<int, CoarseMesh> coarse_meshes{};
  std::map<int, AnalyticField> wall_velocities{};
  double viscosity_factor = 1;  ///< on the steps' `nu`, during a continuation to a steady state
};

}  // namespace nsverify
