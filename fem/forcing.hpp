// The forcing as a load.
#pragma once

#include <vector>

#include "fem/space.hpp"
#include "problems/analytic_field.hpp"

namespace nsverify {

/// The load (f(t), v), and <g(t), v> of a problem's tractions. A separable f is integrated once, mode by
/// mode.
class Forcing {
 public:
  Forcing(const Space& space, const Formulas& formulas, double viscosity);
  Forcing(const Space& space, const Problem& problem, double viscosity);

  Load at(const TimeLevels& levels) const;

  /// The L2 norm of f(t), and of a force on the whole domain that is as large as the tractions.
  double norm(double time) const;

 private:
  struct Traction {
    int side;
    Tape formulas;  // of `Boundary::traction`
  };

  Load integrate(const Shape& shape) const;
  Load in_the_domain(const TimeLevels& levels) const;
  Load with_tractions(const TimeLevels& levels) const;

  const Space& space_;
  AnalyticField field_;
  std::vector<Load> modes_;
  std::vector<Traction> tractions_;
  mutable std::optional<std::pair<TimeLevels, Load>> last_;  // the energy's budget asks for a step's again
};

}  // namespace nsverify
