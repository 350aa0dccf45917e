// An equation for the velocity and the pressure as a linear system.
#pragma once

#include "fem/solvers/field_system.hpp"

namespace nsverify::detail {

/// The matrix [A, -B^T; -B, -C], where C holds the continuity equation's terms in the pressure. A rank's
/// unknowns are its velocity values and then its pressure values.
class FlowSystem : public FieldSystem {
 public:
  FlowSystem(const Tables& tables, std::vector<bool> fixed, std::vector<int> outflow_sides);

  /// The equation must outlive its use here.
  void set(const Equation& equation);

  const Continuity& continuity() const { return equation_->continuity; }
  const std::vector<int>& outflow_sides() const { return outflow_sides_; }

  /// The boundary values are a `prescribed_part`.
  Numbers right_hand_side(const Velocity& boundary_values) const;

  /// The residual at x of an equation whose momentum rows, without the pressure, leave `excess`. `u` is x's
  /// velocity with its boundary values. The continuity equation must have no further terms.
  Numbers residual_from(const Load& excess, const Velocity& u, const Numbers& x) const;
  Numbers pack(const Flow& flow) const;
  Flow unpack(const Numbers& x, const Velocity& boundary_values) const;

  /// Where the pressure's constant is free, it spreads any net flux evenly, such as interpolation leaves.
  void make_solvable(Numbers& rhs) const override;

  /// The first takes the owned pressures, and the second a whole vector.
  void remove_free_constant(double* pressures) const;
  void remove_free_constants(double* correction) const override {
    remove_free_constant(correction + field_size());
  }

  /// For a flow without prescribed values, whose natural conditions may fix the pressure's constant.
  void set_constant_fixed(bool is_fixed) { constant_is_fixed_ = is_fixed; }

  void number_rows(int first_of_field, int first_of_pressure) override;
  int pressure_row(int node) const { return pressure_rows_[node]; }

  /// It spreads the net flux too, so that such a trace leaves no residual that cannot be lowered.
  void apply(const double* x, double* y) const override;

  /// B^T p, for a pressure with its ghosts. A product needs it just after the preconditioner, so it is kept.
  const Numbers& pressure_load(const double* p) const;

  /// The power of two that makes the continuity rows about a tenth of the momentum rows. Without it, a
  /// relative residual leaves a divergence that shows in the pressure as 1/dt^2, and not as 1/dt.
  double continuity_weight() const override { return continuity_weight_; }

  /// Where the pressure balances nearly all of the load, as a hydrostatic one does, it is what is left.
  double size_of_load(const Numbers& rhs, const Numbers& x) const override;

  void list_entries(MatrixEntries& entries) const override;

  /// The diagonal D of A, and then that of -B D^-1 B^T - C.
  Numbers pivots() const override;

  std::vector<Part> parts() const override;
  unsigned structure() const override;
  std::pair<double, double> column_sizes(bool balanced) const override;

 private:
  bool has_free_constant() const;
  void spread_net_flux(double* continuity_rows) const;
  void fill_pressure(const double* x, Numbers& pressure) const;

  std::vector<BoundaryEntry> continuity_entries_;
  std::vector<int> outflow_sides_;
  std::vector<int> pressure_rows_;
  const Equation* equation_ = nullptr;
  SparseTerms corner_;  // C
  bool has_mass_in_corner_ = false;
  bool constant_is_fixed_ = false;
  double largest_in_corner_ = 0;
  double continuity_weight_ = 1;
  mutable Numbers pressure_;
  mutable Numbers last_pressure_;
  mutable Numbers its_load_;
};

}  // namespace nsverify::detail
