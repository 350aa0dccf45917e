// The discrete spaces and operators that a scheme works with.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "fem/basics/algebra.hpp"
#include "fem/basics/element.hpp"
#include "fem/basics/field_integrals.hpp"

namespace nsverify {

namespace detail {
struct Tables;
class ScalarSolver;
}  // namespace detail

/// The velocity and pressure spaces on one mesh, and their operators.
class Space {
 public:
  /// The space covers the problem's domain. `cells` has the meaning that it has in `RunSettings`.
  Space(const Problem& problem, const Element& element, int cells);
  Space(const Box& box, const Element& element, int cells) : Space(Problem{.box = box}, element, cells) {}
  ~Space();

  int dimension() const;
  long dofs() const;
  const Element& element() const;

  /// (u, v)
  const Operator& mass() const { return mass_; }

  /// (grad u, grad v)
  const Operator& stiffness() const { return stiffness_; }

  /// (p, q)
  const PressureOperator& pressure_mass() const { return pressure_mass_; }

  /// (grad p, grad q), cell by cell.
  const PressureOperator& pressure_stiffness() const { return pressure_stiffness_; }

  /// (div u, div v)
  const Operator& grad_div() const;

  /// b(w, u, v) = (w.grad u, v) + 1/2 (div w u, v): skew-symmetric where v vanishes on the boundary.
  Operator convection(const Velocity& w) const;

  /// convection(w) * u, at less cost than the operator has.
  Load convected(const Velocity& w, const Velocity& u) const;

  /// (G, grad v), where G is the L2 projection of grad u on tensors from the continuous pressure space.
  Load large_scale_stiffness(const Velocity& u) const;

  /// (p, div v)
  Load pressure_load(const Pressure& p) const;

  /// (div u, q)
  PressureLoad divergence(const Velocity& u) const;

  Pressure less_its_mean(Pressure p) const;

  /// J(p, p) of `Continuity`.
  double jump_energy(const Pressure& p) const;

  /// load(u)
  double apply(const Load& load, const Velocity& u) const;
  double apply(const Numbers& load, const Pressure& p) const;
  double apply(const PressureLoad& load, const Pressure& p) const { return apply(load.values, p); }

  double apply(const ScalarLoad& load, const ScalarFunction& s) const;

  /// The vector field that is s along one axis, and one component of a vector field.
  Velocity along_axis(const ScalarFunction& s, int axis) const;
  ScalarFunction component(const Velocity& u, int axis) const;

  /// The L2 norm.
  double norm(const Velocity& u) const;
  double norm(const ScalarFunction& s) const;
  /// The L2 norm of grad u.
  double gradient_norm(const Velocity& u) const;
  /// Their squares and more, at little more than the cost of one.
  FieldIntegrals integrals(const Velocity& u) const;

  double volume() const;
  Flow zero() const;
  Load zero_load() const;
  ScalarFunction zero_scalar() const;

  /// Throw SchemeMistake unless it is of this space.
  void require(const Velocity& u) const;
  void require(const Pressure& p) const;
  void require(const ScalarFunction& s) const;

  /// Only code in fem/ should use this.
  const detail::Tables& tables() const { return *tables_; }
  const std::shared_ptr<const detail::Tables>& shared_tables() const { return tables_; }

 private:
  std::shared_ptr<const detail::Tables> tables_;
  Operator mass_;
  Operator stiffness_;
  PressureOperator pressure_mass_;
  PressureOperator pressure_stiffness_;
  // Made on first use.
  mutable std::optional<Operator> grad_div_;
  mutable std::unique_ptr<detail::ScalarSolver> pressure_mass_solver_;
};

/// Names and versions.
std::map<std::string, std::string> finite_element_libraries();

}  // namespace nsverify
