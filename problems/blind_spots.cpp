#include "problems/blind_spots.hpp"

#include <algorithm>

#include "formulas/symbols.hpp"
#include "problems/sampling.hpp"

namespace nsverify {
namespace {

bool is_polynomial_up_to(const Formula& formula, int degree) {
  const GiNaC::realsymbol scale;
  GiNaC::exmap scaled;
  for (const auto& coordinate : symbols::coordinates()) scaled[coordinate] = scale * coordinate;
  const GiNaC::ex along_a_ray = formula.symbolic().subs(scaled);
  return along_a_ray.is_polynomial(scale) && along_a_ray.degree(scale) <= degree;
}

Formulas curl_of(const Formulas& field) {
  Formulas curl;
  for (int i = 0; i < std::ssize(field); ++i) {
    for (int j = 0; j < i; ++j) curl.push_back(field[i].derivative(j) - field[j].derivative(i));
  }
  return curl;
}

}  // namespace

std::string blind_spots(const Problem& problem, double viscosity, double end_time, int degree) {
  if (!problem.solution) return "";
  const auto terms = momentum_terms(*problem.solution, problem.advection);
  const Events events = interior_events(problem, end_time);
  const auto size_of = [&](const Formulas& term) { return largest_finite(term, viscosity, events); };
  const double inertia = size_of(terms.inertia);
  const double convection = size_of(terms.convection);
  const double pressure = size_of(terms.pressure);
  // At viscosity 1, so that a small one does not count as none.
  const double viscous = largest_finite(terms.viscous, 1, events);
  constexpr double round_off = 1e-11;
  const double speed = size_of(problem.solution->velocity);
  const double length = longest_side(problem.box);
  const double negligible = round_off * std::max({inertia, convection, pressure, speed * speed / length});
  const bool is_stokes = !problem.advection.empty() && size_of(problem.advection) == 0;
  Strings vanishing;
  if (!problem.facts.steady && inertia <= negligible) vanishing.emplace_back("the time derivative");
  if (!is_stokes && convection <= negligible) vanishing.emplace_back("the convection");
  if (viscosity > 0 && viscous <= round_off * speed / (length * length))
    vanishing.emplace_back("the viscous term");
  if (pressure <= negligible) vanishing.emplace_back("the pressure gradient");

  Strings sentences;
  if (!vanishing.empty()) {
    sentences.push_back(fmt::format("The solution of {} cannot test {}, which {} for it.",
                                    problem.facts.label, join(vanishing, " or "),
                                    vanishing.size() == 1 ? "vanishes" : "vanish"));
  }
  if (convection > negligible && size_of(curl_of(terms.convection)) <= 100 * negligible / length) {
    sentences.push_back(fmt::format(
        "The convection of {} is a gradient, so mainly the pressure's errors test it.", problem.facts.label));
  }
  const Formulas& velocity = problem.solution->velocity;
  if (std::all_of(velocity.begin(), velocity.end(),
                  [&](const Formula& u) { return is_polynomial_up_to(u, degree); })) {
    sentences.push_back(
        fmt::format("The velocity of {} lies in the discrete space, so it cannot test the order in h.",
                    problem.facts.label));
  }
  return join(sentences, " ");
}

bool is_polynomial_on_box(const Problem& problem, int velocity_degree, int pressure_degree) {
  const auto is_held = [&](const Formula& component) {
    return is_polynomial_up_to(component, velocity_degree);
  };
  return problem.solution && !problem.facts.sides.empty() &&
         std::ranges::all_of(
             problem.fields,
             [&](const FurtherField& field) { return std::ranges::all_of(field.solution, is_held); }) &&
         is_polynomial_up_to(problem.solution->pressure, pressure_degree) &&
         std::ranges::all_of(problem.solution->velocity, is_held);
}

}  // namespace nsverify
