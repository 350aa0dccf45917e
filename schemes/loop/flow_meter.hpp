// Measures energy and its balance.
#pragma once

#include "fem/measures/momenta.hpp"
#include "fem/measures/rotation.hpp"
#include "harness/model/run.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {

/// Energy, helicity, dissipation and the like, state by state.
class FlowMeter {
 public:
  /// `gradient_weight` is that of the scheme's modified energy, and `order` its order in dt.
  FlowMeter(const Space& space, const RunSettings& settings, double gradient_weight, int order = 1)
      : space_(space),
        momenta_of_(space),
        viscosity_(settings.setup.viscosity),
        gradient_weight_(gradient_weight),
        order_(order),
        with_losses_(settings.wants("energy_loss") || settings.wants("dissipated_energy")),
        with_drifts_(settings.wants("momentum_drift") || settings.wants("angular_momentum_drift")) {}

  /// Books the step's viscous loss and the forcing's work, for `energy_budget`.
  void account_for(const Step& step, const State& state);

  Values measure(const State& state);

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(lost_, by_viscosity_, by_scheme_, times_, rates_, first_energy_, first_momenta_.linear,
            first_momenta_.angular, drift_, angular_drift_);
  }

 private:
  void remember_rate(double time, double rate);
  void add_momenta(const State& state, Values& values);

  const Space& space_;
  MomentumMeter momenta_of_;
  double viscosity_;
  double gradient_weight_;
  int order_;
  bool with_losses_;
  bool with_drifts_;
  double lost_ = 0;
  double by_viscosity_ = 0;
  double by_scheme_ = 0;
  Numbers times_;  // of the last states, and their viscous dissipation
  Numbers rates_;
  double first_energy_ = 0;
  Momenta first_momenta_;
  double drift_ = 0;
  double angular_drift_ = 0;
};

}  // namespace nsverify
