// The terms of the equations, each with the mistakes that a scheme's parameters ask for.
#pragma once

#include "fem/forms.hpp"
#include "schemes/common/scheme.hpp"

namespace nsverify::test {

/// A parameter is a relative error of a weight, or with `-time` the steps by which a term is late.
class Faults {
 public:
  explicit Faults(Parameters& parameters) {
    for (const char* name :
         {"inertia",      "convection",      "viscosity",      "pressure",         "forcing",
          "boundary",     "convecting-time", "convected-time", "viscosity-time",   "pressure-time",
          "forcing-time", "boundary-time",   "first-inertia",  "first-forcing",    "drag",
          "cubic-drag",   "coriolis",        "anisotropy",     "vertical-forcing", "growing-forcing"})
      sizes_[name] = parameters.number(name, "0", "a mistake", Range::any);
  }

  double weight(const std::string& name) const { return 1 + sizes_.at(name); }

  Operator inertia(const Step& step) const {
    return weight("inertia") * in_first_step(step, "first-inertia") / step.dt * step.mass;
  }

  /// With the terms that do not belong in the equations.
  Operator diffusion(const Step& step) const {
    Operator sum = weight("viscosity") * step.nu * step.stiffness + sizes_.at("drag") * step.mass;
    const auto add = [&](const char* name, const auto& integrand, const auto&... inputs) {
      if (sizes_.at(name) != 0) sum = sum + sizes_.at(name) * bilinear_form(step.space, integrand, inputs...);
    };
    add(
        "cubic-drag", [](auto u, auto v, auto w) { return dot(dot(w, w) * u, v); }, step.u());
    add("coriolis", [](auto u, auto v) { return dot(pointwise::Vector{-u[1], u[0], 0}, v); });
    add("anisotropy", [&](auto u, auto v) {
      const pointwise::Vector along_x{1, 0, 0};
      return inner(step.nu * outer(grad(u) * along_x, along_x), grad(v));
    });
    return sum;
  }

  Operator convection(const Step& step, const Velocity& w) const {
    return weight("convection") * step.convection(w + sizes_.at("convecting-time") * last_change(step));
  }

  Load forcing(const Step& step, double time) const {
    const Load f = step.forcing(Step::at(time + sizes_.at("forcing-time") * step.dt));
    const double factor = weight("forcing") * in_first_step(step, "first-forcing") *
                          (1 + sizes_.at("growing-forcing") * time / step.end_time);
    if (sizes_.at("vertical-forcing") == 0) return factor * f;
    const auto vertical = [](auto v, auto g) { return dot(pointwise::Vector{0, g[1], 0}, v); };
    return factor * f + sizes_.at("vertical-forcing") * linear_form(step.space, vertical, step.project(f));
  }

  Velocity boundary_values(const Step& step, double time) const {
    return weight("boundary") * step.boundary_values(time + sizes_.at("boundary-time") * step.dt);
  }

  /// A late term acts on its velocity and a share of u^(n+1) - u^n.
  Equation with_late_terms(const Step& step, const Velocity& w, const Equation& equation) const {
    Equation late = equation;
    const auto add = [&](const char* name, const auto& term) {
      if (sizes_.at(name) == 0) return;
      const Operator share = sizes_.at(name) * term();
      late = {late.lhs + share, late.rhs + share * step.u()};
    };
    add("viscosity-time", [&] { return step.nu * step.stiffness; });
    add("convected-time", [&] { return step.convection(w); });
    return late;
  }

  /// The solve has found the pressure term's weight times the pressure.
  State state(const Step& step, const Flow& flow, double time) const {
    return {{flow.velocity, flow.pressure / weight("pressure")},
            Step::at(time + sizes_.at("pressure-time") * step.dt)};
  }

 private:
  double in_first_step(const Step& step, const std::string& name) const {
    return step.number == 1 ? weight(name) : 1;
  }

  static Velocity last_change(const Step& step) { return step.u() - step.u(step.number == 1 ? 0 : 1); }

  std::map<std::string, double> sizes_;
};

}  // namespace nsverify::test
