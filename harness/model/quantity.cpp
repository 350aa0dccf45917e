#include "harness/model/quantity.hpp"

#include <algorithm>
#include <set>

namespace nsverify {

namespace {

// A quantity only refers to its texts, so they are kept for good.
std::string_view lasting(std::string text) {
  static std::set<std::string> texts;
  return *texts.insert(std::move(text)).first;
}

std::vector<Quantity> errors_of(const MeasuredFields& fields) {
  std::vector<Quantity> errors;
  for (const MeasuredField& field : fields) {
    for (const ErrorNorm& norm : norms_of(field)) {
      errors.push_back(
          {lasting(norm.name()), Quantity::Kind::error, lasting(norm.meaning()), norm.is_on_request()});
    }
  }
  return errors;
}

std::vector<Quantity> all_but_errors() {
  using enum Quantity::Kind;
  return {
      {"energy", flow, "half the squared L2 norm of the velocity"},
      {"modified_energy", flow,
       "the energy that the scheme's theory bounds; cnle-stab, dln and scalar-auxiliary have their own"},
      {"energy_budget", flow,
       "modified energy, plus the viscous loss so far, minus the forcing's work so far", true},
      {"energy_loss", flow, "the energy at the start, minus the energy now", true},
      {"dissipated_energy", flow, "the physical and the artificial dissipation, summed over the steps so far",
       true},
      {"momentum_x", flow, "the integral of the velocity along x", true},
      {"momentum_y", flow, "the integral of the velocity along y", true},
      {"momentum_z", flow, "the integral of the velocity along z, in 3D", true},
      {"angular_momentum", flow, "the integral of x u_y - y u_x: about the origin, or the z axis", true},
      {"momentum_drift", flow, "the largest distance so far of the momentum from its first value", true},
      {"angular_momentum_drift", flow,
       "the largest distance so far of the angular momentum from its first value", true},
      {"helicity", flow, "(u, curl u), in three dimensions"},
      {"enstrophy", flow, "half the squared L2 norm of curl u"},
      {"divergence", flow, "the L2 norm of div u"},
      {"physical_dissipation", flow, "nu times the squared L2 norm of grad u"},
      {"artificial_dissipation", flow, "the rate at which the scheme's own terms take energy"},
      {"step_size", flow, "the length of each step, for a scheme that chooses its steps"},
      {"drag", functional, "the force along x on a boundary, scaled as the problem says"},
      {"lift", functional, "the force along y on a boundary, scaled as the problem says"},
      {"max_drag", functional, "the largest drag; of the last period, if there is a Strouhal number"},
      {"max_lift", functional, "the largest lift; of the last period, if there is a Strouhal number"},
      {"strouhal", functional, "the scaled frequency of the lift's last period, if it oscillates"},
      {"pressure_drop", functional, "the pressure at one point, minus that at another"},
      {"separation", functional, "where the longest stretch of backward flow on a line starts"},
      {"reattachment", functional, "where that stretch ends"},
      {"upper_separation", functional, "the same as separation, on a second line"},
      {"upper_reattachment", functional, "the same as reattachment, on that line"},
      {"smallest_u", functional, "the smallest velocity along x on a line"},
      {"waves", functional,
       "how many waves the velocity along y has on a line, by its largest Fourier mode up to 16"},
      {"nusselt", functional, "the heat flux into the fluid through a boundary, scaled as the problem says"},
      {"nusselt_period", functional, "the length of the heat flux's last period, if it oscillates"},
      {"mean_nusselt", functional, "the heat flux's mean over that period"},
      {"spectrum", special,
       "energy by shells of wavenumbers at the end time, in a periodic box; its value is their sum", true},
      {"cutoff_wavenumber", special, "1/sqrt(alpha h dt), past which the stabilisation damps the spectrum",
       true},
      {"pressure", special, "a picture of the last pressure; in three dimensions, of the middle plane in z",
       true},
      {"error_pictures", special, "pictures of the velocity's and the pressure's last errors", true},
      {"stable_dt", special, "the largest dt up to the given one that does not blow up, by bisection", true},
      {"unstable_dt", special, "the smallest dt that the search saw blow up", true},
      {"iterations", effort, "Krylov iterations per step, of cgs, bicgstab and gmres"},
      {"matvecs", effort, "the Krylov solver's products with the matrix per step"},
      {"restarts", effort,
       "the Krylov solver's restarts from the true residual per step, as after a near-breakdown"},
      {"solver_seconds", effort, "the Krylov solver's time per step, with the preconditioner's set-up"},
      {"condition_number", effort, "an estimate from below, for the last step's preconditioned matrix"},
      {"nonlinear_iterations", effort, "linear solves of the nonlinear solver per step"},
      {"rejected_steps", effort, "rejected attempts per accepted step, for a scheme that chooses its steps"},
      {"steady_time", effort,
       "the time at which a steady problem's run stopped, because its flow stood still"},
      {"seconds", cost, "wall time of the run"},
      {"peak_memory", cost, "largest resident memory of the run, in MB"},
  };
}

}  // namespace

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> all = [] {
    auto list = errors_of({MeasuredField::velocity, MeasuredField::pressure});
    std::stable_partition(list.begin(), list.end(), [](const Quantity& error) { return !error.on_request; });
    for (const auto& more : {errors_of({MeasuredField::predictor}), all_but_errors()})
      list.insert(list.end(), more.begin(), more.end());
    return list;
  }();
  return all;
}

std::vector<Quantity> quantities_with(const MeasuredFields& further) {
  std::vector<Quantity> all = quantities();
  const auto errors = errors_of(further);
  all.insert(std::ranges::find(all, Quantity::Kind::flow, &Quantity::kind), errors.begin(), errors.end());
  return all;
}

bool is_cost(std::string_view name) {
  const auto found = std::ranges::find(quantities(), name, &Quantity::name);
  return found != quantities().end() && found->kind == Quantity::Kind::cost;
}

}  // namespace nsverify
