// Supports a fixed-point iteration on several functions of one space.
#pragma once

#include <memory>

#include "fem/solvers/stall.hpp"
#include "fem/space.hpp"

namespace nsverify {

/// Anderson's acceleration. All ranks must call it.
class FunctionMixer {
 public:
  /// Only the first `measured` functions count in the norm, each relative to its size in the first image.
  FunctionMixer(const Space& space, std::size_t measured);
  ~FunctionMixer();

  /// Replaces the `images` of the `iterates` by that combination of the recent ones whose change is least.
  void mix(const std::vector<Numbers*>& iterates, const std::vector<Numbers*>& images);

 private:
  struct History;

  Numbers joined(const std::vector<Numbers*>& functions) const;

  const Space& space_;
  std::size_t measured_;
  Numbers weights_;
  std::unique_ptr<History> history_;
};

/// Tells from an iteration's relative changes when it has converged.
class Convergence {
 public:
  /// Below `near_round_off`, changes that stop falling are taken for round-off.
  Convergence(double tolerance, double near_round_off)
      : tolerance_(tolerance), near_round_off_(near_round_off) {}

  bool is_reached_with(double change);

 private:
  double tolerance_;
  double near_round_off_;
  detail::Changes changes_;
};

}  // namespace nsverify
