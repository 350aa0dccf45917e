// The schemes of an audit, and the two ordinary ladders that complete its probes.
#pragma once

#include "harness/model/audit.hpp"
#include "harness/model/study.hpp"

namespace nsverify {

/// A case for each scheme, without a problem, and without an element unless one is given. Throws InputError.
std::vector<Case> plan_audit(const Settings& given, const Engine& engine);

/// What the first probes have shown, and the ladders depend on.
struct SchemeHabits {
  bool has_explicit_diffusion = false;
  bool keeps_steady_flows = false;
};

/// A steady solution, whose errors are those in space alone.
Study::Part steady_ladder(const Case& setup, const SchemeHabits& habits, const Engine& engine);

/// Steps that are long for the mesh, on which splittings and Runge-Kutta methods lose order. They are on
/// `problem`.
Study::Part stiff_ladder(const Case& setup, const std::string& problem, const Engine& engine);

}  // namespace nsverify
