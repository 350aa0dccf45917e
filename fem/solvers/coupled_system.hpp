// Equations for several fields as one linear system.
#pragma once

#include "fem/basics/coupled_parts.hpp"
#include "fem/solvers/flow_system.hpp"

namespace nsverify::detail {

/// The systems of the parts on its diagonal, and the links between them. A rank's unknowns are the parts'
/// fields in turn, and then their pressures.
class CoupledSystem : public LinearSystem {
 public:
  using Systems = std::vector<std::unique_ptr<FieldSystem>>;

  CoupledSystem(const Tables& tables, Systems systems, bool is_constant);

  /// The equations must outlive their use here. Their loads and boundary values may change meanwhile.
  void set(const CoupledParts& equations);

  Numbers right_hand_side() const;

  /// These convert the parts' values to a solver's vector, and back.
  Numbers pack(const CoupledParts& equations) const;
  void unpack(const Numbers& x, CoupledParts& equations) const;

  int part_count() const { return static_cast<int>(systems_.size()); }
  FieldSystem& part(int number) const { return *systems_[number]; }

  /// A part's own vector, from the whole one, and back.
  Numbers of_part(int number, const double* x) const;
  void put_part(int number, const Numbers& own, double* x) const;

  /// Takes from a part's own residual what the parts before it add with their values in x.
  void subtract_earlier_parts(int number, const double* x, Numbers& own) const;

  const Operator& form() const override { return part(0).form(); }
  bool is_constant() const override { return is_constant_; }
  void make_solvable(Numbers& rhs) const override;
  void clear_fixed(double* values) const override;
  void remove_free_constants(double* correction) const override;
  void apply(const double* x, double* y) const override;
  double continuity_weight() const override;
  double size_of_load(const Numbers& rhs, const Numbers& x) const override;
  double harmless_residual(const Numbers& x) const override;
  std::pair<double, double> column_sizes(bool balanced) const override;
  void list_entries(MatrixEntries& entries) const override;
  Numbers pivots() const override;
  std::vector<Part> parts() const override;
  unsigned structure() const override;

 private:
  FlowSystem* flow(int number) const { return dynamic_cast<FlowSystem*>(&part(number)); }
  Numbers function_at(CoupledSite site, const double* x) const;
  void add_link(const CoupledLink& link, double factor, const Numbers& function, Numbers& own) const;
  void find_whether_constant_is_fixed(int number);

  Systems systems_;
  bool is_constant_;
  std::vector<int> field_starts_;
  std::vector<int> pressure_starts_;
  const CoupledParts* equations_ = nullptr;
  std::array<double, 4>
      largest_in_links_{};  // by 2 * whether the rows are a pressure's + whether the columns are
};

}  // namespace nsverify::detail
