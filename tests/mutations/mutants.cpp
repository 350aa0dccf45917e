// Eight schemes that take mistakes as parameters, for scripts/mutation-study and the audit's tests:
//
//   nsverify audit --scheme tests/mutations/mutants.cpp:scheme=bdf2,viscosity=0.05
#include <numbers>

#include "faults.hpp"
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify::test {
namespace {

template <int order_in_dt>
class Mutant : public Scheme {
 public:
  explicit Mutant(Parameters& parameters) : faults_(parameters) {}

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(k, {{{.dt = order_in_dt}}, "its truncation error"});
  }
  std::size_t history_length() const override { return std::max(order_in_dt, 2); }

 protected:
  const Faults& the() const { return faults_; }

  Operator transport(const Step& step, const Velocity& w) const {
    return the().diffusion(step) + the().convection(step, w);
  }

  Flow solve(const Step& step, const Velocity& w, const Equation& equation) const {
    return step.solve(the().with_late_terms(step, w, equation), the().boundary_values(step, step.t_new));
  }

 private:
  Faults faults_;
};

double half_step(const Step& step) {
  return step.t_old + step.dt / 2;
}

template <int order_in_dt>
class MutantBdf : public Mutant<order_in_dt> {
 public:
  using Mutant<order_in_dt>::Mutant;

  State advance(const Step& step) const override {
    if (order_in_dt > 2 && step.number < order_in_dt)
      return {accurate_step(step, order_in_dt), step.at_end()};
    const Faults& the = this->the();
    const auto [order, weight, past, w] = backward_difference(step, order_in_dt);
    const Flow flow = this->solve(step, w,
                                  {weight * the.inertia(step) + this->transport(step, w),
                                   the.inertia(step) * past + the.forcing(step, step.t_new)});
    return the.state(step, flow, step.t_new);
  }
};

class MutantCnle : public Mutant<2> {
 public:
  using Mutant::Mutant;

  State advance(const Step& step) const override {
    const Velocity w = step.number == 1 ? step.u() : 1.5 * step.u() - 0.5 * step.u(1);
    const Operator inertia = the().inertia(step);
    const Operator half = transport(step, w) / 2;
    const Load rhs = (inertia - half) * step.u() + the().forcing(step, half_step(step));
    return the().state(step, solve(step, w, {inertia + half, rhs}), half_step(step));
  }
};

class MutantCnAb2 : public Mutant<2> {
 public:
  using Mutant::Mutant;

  State advance(const Step& step) const override {
    const auto b = [&](const Velocity& u) { return the().convection(step, u) * u; };
    const Load convected = step.number == 1 ? b(step.u()) : 1.5 * b(step.u()) - 0.5 * b(step.u(1));
    const Operator inertia = the().inertia(step);
    const Operator half = the().diffusion(step) / 2;
    const Load rhs = (inertia - half) * step.u() - convected + the().forcing(step, half_step(step));
    return the().state(step, solve(step, step.u(), {inertia + half, rhs}), half_step(step));
  }
};

class MutantBeFilter : public Mutant<2> {
 public:
  using Mutant::Mutant;

  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const Operator inertia = the().inertia(step);
    const auto [z, p] =
        solve(step, w, {inertia + transport(step, w), inertia * step.u() + the().forcing(step, step.t_new)});
    return the().state(step, {z - (1 - 1 / weight) * (z - w), p}, step.t_new);
  }
};

class MutantSdirk2 : public Mutant<2> {
 public:
  using Mutant::Mutant;

  State advance(const Step& step) const override {
    constexpr double g = 1 - 1 / std::numbers::sqrt2;
    const Operator inertia = the().inertia(step) / g;
    const auto stage = [&](const Velocity& from, double time) {
      const Load rhs = inertia * from + the().forcing(step, time);
      return step.solve_nonlinear(
          [&](const Velocity& u) {
            return Equation{inertia + transport(step, u), rhs};
          },
          the().boundary_values(step, time));
    };
    const Velocity u1 = stage(step.u(), step.t_old + g * step.dt).velocity;
    return the().state(step, stage(step.u() + (1 - g) / g * (u1 - step.u()), step.t_new), step.t_new);
  }

  Bounds bounds(double k) const override {
    Bounds all = Mutant::bounds(k);
    all["p_l2"] = all["p_mean_l2"] = {{{.h = k}, {.dt = 1}}, "its stage order"};
    all["u_h1"] = all["u_l2h1"] = {{{.h = k}, {.dt = 1.75}}, "the boundary layer of its first stage"};
    return all;
  }
};

// The incremental projection method with BDF2, in standard form.
class MutantProjection : public Mutant<2> {
 public:
  using Mutant::Mutant;

  void start(const Step& step, State& initial) const override {
    initial.kept = {{"s", step.space.zero().pressure}, {"p", step.initial_pressure()}};
  }

  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const Numbers of = weights_of_past(step, 2);
    Pressure s_past = of[0] * step.kept<Pressure>("s");
    if (order == 2) s_past.add(of[1], step.kept<Pressure>("s", 1));
    const Load push = step.space.pressure_load(step.kept<Pressure>("p") + s_past / step.dt);
    const Equation equation =
        the().with_late_terms(step, w,
                              {weight * the().inertia(step) + transport(step, w),
                               the().inertia(step) * past + push + the().forcing(step, step.t_new)});
    const Velocity u =
        step.solve_velocity(equation.lhs, equation.rhs, the().boundary_values(step, step.t_new));
    const Pressure s = step.solve_pressure(step.space.pressure_stiffness(), -step.space.divergence(u));
    const Pressure p = step.normalised(step.kept<Pressure>("p") + weight / step.dt * s);
    State next = the().state(step, {u, p}, step.t_new);
    next.kept = {{"s", s}, {"p", p}};
    return next;
  }

  Bounds bounds(double k) const override {
    Bounds all = taylor_hood_bounds(k, {{{.dt = 1}}, "Guermond and Shen"});
    all["u_l2"] = all["u_l2l2"] = {{{.h = k + 1}, {.dt = 2}}, "Guermond and Shen"};
    return all;
  }
  Strings elements() const override { return taylor_hood; }
};

const Register<MutantBdf<1>> euler({.name = "euler", .summary = "backward Euler"});
const Register<MutantBdf<2>> bdf2({.name = "bdf2", .summary = "backward differences of order 2"});
const Register<MutantBdf<3>> bdf3({.name = "bdf3", .summary = "backward differences of order 3"});
const Register<MutantCnle> cnle({.name = "cnle", .summary = "Crank-Nicolson, linearised"});
const Register<MutantCnAb2> cn_ab2({.name = "cn-ab2", .summary = "Crank-Nicolson with Adams-Bashforth"});
const Register<MutantBeFilter> be_filter({.name = "be-filter", .summary = "backward Euler with a filter"});
const Register<MutantSdirk2> sdirk2({.name = "sdirk2", .summary = "a Runge-Kutta method of two stages"});
const Register<MutantProjection> projection({.name = "projection", .summary = "pressure correction"});

}  // namespace
}  // namespace nsverify::test
