#include "schemes/audit/polynomial_flow.hpp"

#include "schemes/audit/probe_problems.hpp"

namespace nsverify {
namespace {

// X^x Y^y, where X and Y run from -1 to 1.
struct Monomial {
  int x;
  int y;
};

// Gives each summand another frequency and phase, so that no two terms of the equation change alike.
class Sum {
 public:
  Sum(double amplitude, int first) : amplitude_(amplitude), count_(first) {}

  void add(const std::string& shape) {
    text_ += fmt::format(" + {}*sin({}*s + {})*{}", amplitude_, 3 + count_ * 3 % 5, (1 + 17 * count_) / 10.0,
                         shape);
    ++count_;
  }
  void add(Monomial of) { add(fmt::format("X^{}*Y^{}/{}", of.x, of.y, std::max({of.x, of.y, 1}))); }

  std::string text() const { return "(0" + text_ + ")"; }

 private:
  double amplitude_;
  int count_;
  std::string text_;
};

// The velocity has degree 2 at most in each variable. From Q5Q4 on, the pressure's space then holds |u|^2
// too, which the rotational and EMAC forms put there.
bool holds_curl_of(const Element& element, Monomial of) {
  const int k = element.velocity_degree;
  return of.x + of.y <= k + 1 || (!element.simplex && std::max(of.x, of.y) <= k);
}

// The result is empty if the element represents no such flow.
std::string stream_function(Sides sides, const Element& element) {
  constexpr std::array<Monomial, 10> monomials{
      {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}, {2, 2}}};
  Sum sum(0.15, 0);
  if (sides == Sides::moving_walls || sides == Sides::walls_at_rest) {
    const int power = sides == Sides::moving_walls ? 1 : 2;
    const int k = element.velocity_degree;
    if (element.simplex || k < 2 * power) return "";
    sum.add("1");
    // Several modes tell a late convecting velocity from a late convection. Q5Q4 holds |u|^2 only of the
    // first.
    for (const auto* mode : {"X", "Y", "X*Y"}) {
      if (k > 2 * power && k != 5) sum.add(mode);
    }
    return fmt::format("2*((1 - X^2)*(1 - Y^2))^{}*{}", power, sum.text());
  }
  for (const Monomial& of : monomials) {
    const bool suits = sides == Sides::slip       ? of.y % 2 == 1
                       : sides == Sides::periodic ? of.x == 0 || (of.x == 1 && of.y == 0)
                                                  : sides != Sides::channel || of.x == 0;
    if (suits && holds_curl_of(element, of)) sum.add(of);
  }
  return sum.text();
}

std::string pressure(Sides sides, const Element& element) {
  constexpr std::array<Monomial, 5> monomials{{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 2}}};
  Sum sum(0.4, 11);
  for (const Monomial& of : monomials) {
    const bool suits = of.x == 0 || (sides != Sides::periodic && sides != Sides::channel);
    if (suits && of.x + of.y <= element.pressure_degree) sum.add(of);
  }
  return sum.text();
}

// No component holds its own coordinate, so it is free of divergence.
std::string velocity_in_cube(const Element& element) {
  const std::array<std::string, 3> axes{"X", "Y", "(2*z - 1)"};
  Strings components;
  for (int c = 0; c < 3; ++c) {
    Sum sum(0.25, 3 * c);
    const std::string& next = axes[(c + 1) % 3];
    const std::string& last = axes[(c + 2) % 3];
    sum.add(next);
    sum.add(last);
    if (element.velocity_degree > 1) sum.add(fmt::format("{}*{}", next, last));
    components.push_back(fmt::format("'0.2 + ramp*{}'", sum.text()));
  }
  return join(components, ", ");
}

// A scalar, or a component of a vector. That does not hold its `own` coordinate, so the vector is free of
// divergence.
std::string further_component(Sides sides, const Element& element, int own, int first) {
  const std::array<std::string, 3> axes{"X", "Y", "(2*z - 1)"};
  const bool is_periodic = sides == Sides::periodic || sides == Sides::channel;
  Sum sum(0.2, first);
  sum.add("1");
  for (int axis = is_periodic ? 1 : 0; axis < (sides == Sides::cube ? 3 : 2); ++axis) {
    for (int power = 1; axis != own && power <= std::min(element.velocity_degree, 2); ++power)
      sum.add(fmt::format("{}^{}", axes[axis], power));
  }
  if (own < 0 && !is_periodic && element.velocity_degree > 1) sum.add("X*Y");
  return fmt::format("'0.15 + ramp*{}'", sum.text());
}

std::string further_keys(Sides sides, const Element& element, const Subject& subject) {
  std::string keys = subject.scheme.takes_ensembles() && subject.setup.equations.empty()
                         ? "ensemble.a = [0.5, 1, 1.4]\n"
                         : "";
  if (subject.setup.equations.empty()) return keys;
  const auto equations = load_equations(subject.setup.equations);
  for (int first = 17; const EquationSet::Field& field : equations->fields) {
    const int count = field.components(sides == Sides::cube ? 3 : 2);
    Strings components;
    for (int c = 0; c < count; ++c, first += 7)
      components.push_back(further_component(sides, element, count == 1 ? -1 : c, first));
    keys += fmt::format(fmt::runtime(count == 1 ? "solution.{} = {}\n" : "solution.{} = [{}]\n"),
                        field.measured.name, join(components, ", "));
  }
  return keys;
}

std::string boundary_keys(Sides sides) {
  if (sides == Sides::traction) return "boundary.right.type = 'traction'";
  if (sides == Sides::slip) return "boundary.bottom.type = 'slip'";
  if (sides == Sides::periodic || sides == Sides::channel) return "domain.periodic = ['x']";
  std::string keys;
  for (const auto* side : {"left", "right", "bottom", "top"})
    keys += sides == Sides::walls_at_rest ? fmt::format("boundary.{}.type = 'no-slip'\n", side) : "";
  return keys;
}

// A speed that is never zero, since a scheme may divide by it.
std::string uniform_stream(Sides sides) {
  if (sides == Sides::moving_walls || sides == Sides::walls_at_rest) return "0";
  return sides == Sides::slip || sides == Sides::channel ? "0.2*y" : "0.2*y - 0.1*x";
}

}  // namespace

std::optional<Problem> polynomial_flow(Sides sides, Onset onset, const Element& element,
                                       const Subject& subject) {
  const std::string psi = stream_function(sides, element);
  if (psi.empty()) return std::nullopt;
  const std::string velocity =
      sides == Sides::cube ? fmt::format("velocity = [{}]", velocity_in_cube(element))
                           : fmt::format("stream_function = '{} + ramp*{}'", uniform_stream(sides), psi);
  const std::string further = further_keys(sides, element, subject);
  // A slip wall lies at Y = 0, about which its stream function is odd.
  return probe_problem(
      subject.setup,
      fmt::format("viscosity = {}\nend_time = {}\nparameters = {{ X = '2*x - 1', Y = '{}', ramp = '{}{}', s "
                  "= '{}' }}\n"
                  "domain.box = [[0, 1], [0, 1]{}]\nsolution.{}\nsolution.pressure = 'ramp*{}'\n{}\n",
                  probe_viscosity, probe_end_time, sides == Sides::slip ? "y" : "2*y - 1",
                  further.starts_with("ensemble") ? "a*" : "", onset == Onset::smooth ? "sin(7*t)^4" : "1",
                  onset == Onset::none ? "0" : "t", sides == Sides::cube ? ", [0, 1]" : "", velocity,
                  pressure(sides, element), further + boundary_keys(sides)),
      "the audit's polynomial flow");
}

}  // namespace nsverify
