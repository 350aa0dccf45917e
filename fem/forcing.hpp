// The forcing as a load.
#pragma once

#include <vector>

#include "fem/space.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify {

namespace detail {
struct CellBlock;
}

/// The load (f(t), v), and <g(t), v> of a problem's tractions. A separable f is integrated once, mode by
/// mode.
class Forcing {
 public:
  Forcing(const Space& space, const Formulas& formulas, double viscosity);
  Forcing(const Space& space, const Problem& problem, double viscosity);

  /// A further field's forcing, with its boundary fluxes. The loads of a scalar field have one component.
  Forcing(const Space& space, const FurtherField& field, double viscosity);

  Load at(const TimeLevels& levels) const;

  /// f itself, without the tractions.
  const AnalyticField& field() const { return field_; }

  /// The L2 norm of f(t), and of a force on the whole domain that is as large as the tractions.
  double norm(double time) const;

 private:
  struct Traction {
    int side;
    Tape formulas;  // of `Boundary::traction`
  };

  void add_tractions(const std::vector<Boundary>& boundaries, double viscosity);
  void for_tractions(const TimeLevels& levels,
                     const std::function<void(const detail::CellBlock&, const Numbers&)>& visit) const;
  Load zero() const;
  Load integrate(const Shape& shape) const;
  Load in_the_domain(const TimeLevels& levels) const;
  Load with_tractions(const TimeLevels& levels) const;

  const Space& space_;
  int components_;
  AnalyticField field_;
  std::vector<Load> modes_;
  std::vector<Traction> tractions_;
  mutable std::optional<std::pair<TimeLevels, Load>> last_;  // the energy's budget asks for a step's again
};

}  // namespace nsverify
