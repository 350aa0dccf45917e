#include "schemes/common/defect_correction.hpp"

namespace nsverify {

DefectCorrection::DefectCorrection(Parameters& parameters)
    : StandardScheme(parameters),
      av_(parameters.read("av", "dt", "the artificial viscosity: a multiple of powers of h and dt",
                          PowerLaw::read)) {}

State DefectCorrection::advance(const Step& step) const {
  const double av = av_(step);
  const Operator inertia = step.mass / step.dt;
  const Operator linear = inertia + av * step.stiffness;
  const auto backward_euler = [&](const Load& rhs, Stage stage) {
    return step.solve_nonlinear(
        [&](const Velocity& u) {
          return Equation{linear + transport(step, u, step.t_new), rhs};
        },
        stage);
  };
  const auto transported = [&](const Velocity& u, double time) { return transport(step, u, time) * u; };

  // (1.2) or (1.4)
  const Velocity& u1_old = step.history.front().of(Stage::predictor).velocity;
  const Flow predictor = backward_euler(
      inertia * u1_old + step.forcing(step.at_end()) + av * anti_diffusion(step, u1_old), Stage::predictor);

  // (1.3)
  const Velocity& u1 = predictor.velocity;
  const Flow corrector =
      backward_euler(inertia * step.u() + step.forcing(step.mean_of_ends()) + av * (step.stiffness * u1) +
                         (transported(u1, step.t_new) - transported(u1_old, step.t_old)) / 2,
                     Stage::final);

  const Velocity& u2 = corrector.velocity;
  State next = state_at_midpoint(step, corrector);
  Load left_over = av * (step.stiffness * (u2 - u1));
  next.artificial_dissipation += step.space.apply(left_over, u2);
  next.add_term(std::move(left_over));
  next.predictor = predictor;
  next.kept = {{"predictor_energy", predictor_energy(step, u1)}};
  return next;
}

// As the proof of Lemma 3.3 has it; its statement lacks the factor dt.
double DefectCorrection::predictor_energy(const Step& step, const Velocity& u1) const {
  return step.space.apply(step.mass * u1 + av_(step) * step.dt * (step.stiffness * u1), u1) / 2;
}

void DefectCorrection::start(const Step& step, State& initial) const {
  initial.kept = {{"predictor_energy", predictor_energy(step, step.u())}};
}

std::vector<OwnQuantity> DefectCorrection::own_quantities() const {
  return {{"predictor_energy", "(|u1|^2 + av dt |grad u1|^2)/2, which cannot rise without forcing"}};
}

Bounds DefectCorrection::bounds(double k) const {
  const auto [a, b] = av_.powers;
  const bool av_is_h = av_.factor == 1 && av_.powers == Term{.h = 1};
  const auto by = [&](const std::string& theorem, double order) -> TimeError {
    if (!spares_large_scales()) return {{{.dt = order}}, "its truncation error", Footing::assumed};
    return {{{.dt = order}},
            "Aggul, Theorem " + theorem + (av_is_h ? "" : " with av in place of h"),
            av_is_h ? Footing::proved : Footing::standard};
  };
  TimeError predictor = by("3.5", 1);
  TimeError corrector = by("4.2", 2);
  if (av_.factor > 0) {
    predictor.terms.insert(predictor.terms.begin(), {a + (spares_large_scales() ? k : 0), b});
    corrector.terms.insert(corrector.terms.begin(), {{2 * a, 2 * b}, {a, b + 1}});
  }
  Bounds bounds = taylor_hood_bounds(k, corrector);
  const Bounds first_stage = taylor_hood_bounds(k, predictor);
  bounds["predictor_l2l2"] = first_stage.at("u_l2l2");
  bounds["predictor_l2h1"] = first_stage.at("u_l2h1");
  return bounds;
}

}  // namespace nsverify
