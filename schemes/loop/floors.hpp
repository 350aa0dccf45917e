// The errors that round-off and the solver can leave.
#pragma once

#include "schemes/common/discretisation.hpp"

namespace nsverify {

/// The sizes that a run's floors and its steadiness refer to.
struct FlowScales {
  /// `largest_norm` is that of the computed velocities in L2, since a force may be all that drives the flow.
  FlowScales(const Discretisation& on, double largest_norm);

  double length;
  double velocity;
  /// How fast the momentum equation answers: to the run's length, to diffusion, or to convection.
  double rate;
  /// What the pressure or the forcing would drive if they did not balance. A fluid at rest has its round-off.
  double balanced_velocity;
  /// The velocity's round-off in one step.
  double round_off;
};

/// Gives the result the errors that round-off and the solver's tolerance can leave, each quantity's in its
/// own units. `field_sizes` has the largest root mean square of each further field, or 0 for one whose exact
/// solution vanishes.
void set_floors(RunResult& result, const Discretisation& on, const RunSettings& settings,
                const FlowScales& scales, const std::map<MeasuredField, double>& field_sizes);

}  // namespace nsverify
