// The mistakes that the audit can name, and the change of a problem's data that makes up for each.
#pragma once

#include "harness/model/audit.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {

/// Of the equation. `convection` is the whole of w.grad z, whose factors are `convecting` and `convected`.
/// `velocity` is u itself. In an ensemble the convection is the sum of `by_mean` and `by_fluctuation`. A
/// `term` is one that the problem's equations list.
enum class Part {
  inertia,
  convection,
  convecting,
  convected,
  viscosity,
  pressure,
  forcing,
  boundary,
  velocity,
  by_mean,
  by_fluctuation,
  term
};

/// A scheme that has, beside that part, dt^power times its time derivative of that order. So power 0 is a
/// wrong weight, and power 1 a wrong time. A mistake `in_first_step` adds dt^power times the part to the
/// first velocity.
struct Suspect {
  Part part;
  int power;
  bool in_first_step = false;
  const EquationSet::Field* field = nullptr;  ///< whose equation it is in; null for the momentum's
  const EquationSet::Term* term = nullptr;
  std::optional<MeasuredField> argument{};  ///< if the mistake is in only one of the term's functions
};

/// The suspects whose error starts with dt^power. They refer to the problem's equations.
std::vector<Suspect> suspects(const Problem& problem, int power, bool in_first_step);

/// Whether their sum is no more than another suspect, or than one pair of others.
bool overlap(const Suspect& a, const Suspect& b);

/// If the scheme has that much of the mistake, the exact solution solves its equations under the changed
/// data.
struct Remedy {
  Suspect suspect;
  double amount = 0;
};

Problem with_remedies(const Problem& problem, const std::vector<Remedy>& remedies, double dt);

/// What the remedies add to the velocity after the first step.
Velocity first_step_remedy(Discretisation& on, const std::vector<Remedy>& remedies, double dt);

Mistake mistake_behind(const Remedy& remedy);

}  // namespace nsverify
