// Runs a scheme on a polynomial flow, and keeps the fields of its error.
#pragma once

#include "schemes/audit/polynomial_flow.hpp"
#include "schemes/audit/suspects.hpp"
#include "schemes/common/scheme.hpp"

namespace nsverify {

using Unknown = MeasuredField;

/// All that stays the same while the number of steps grows.
struct Trial {
  const Scheme* scheme = nullptr;
  Case setup{};
  Problem problem{};
  int cells = 2;
  Spacing spacing = Spacing::equal;
  double h_factor = 1;  ///< as in `Discretisation`
  std::vector<Remedy> remedies{};
  /// If it is positive, the remedies have made up for the lower powers of dt, but for a small rest. Then only
  /// this power is examined.
  int first_power = 0;
  /// Whether a run ends after its first step, and keeps only the velocity's error that is free of divergence.
  /// That is the part that later steps carry on.
  bool takes_one_step = false;

  RunSettings settings(int steps) const { return {setup, cells, steps, probe_end_time}; }
};

struct ErrorField {
  Numbers values{};  ///< at the nodes, half way and at the end; empty if the scheme has no such unknown
  double l2 = 0;     ///< at the end
};

struct TrialRun {
  int steps = 0;
  long dofs = 0;
  std::map<Unknown, ErrorField> errors{};

  double dt() const { return probe_end_time / steps; }
};

/// Throws Breakdown and SchemeMistake.
TrialRun run_trial(const Trial& trial, int steps);

/// Whether its first step can be examined alone, and remedied. Both take a solve of Stokes's kind, which
/// needs a stable pair, and a single flow.
bool can_isolate_first_step(const Trial& trial);

/// Whether the results change with the h that the scheme is told.
bool depends_on_h(const Trial& trial);

/// The root mean square.
double size_of(const Numbers& values);

}  // namespace nsverify
