#include "schemes/audit/suspects.hpp"

#include <cmath>

namespace nsverify {
namespace {

struct Naming {
  const char* term;  // in findings.csv
  const char* words;
};

// In the order of `Part`.
constexpr std::array<Naming, 9> namings{{{"inertia", "time derivative"},
                                         {"convection", "convection"},
                                         {"convecting-velocity", "convecting velocity"},
                                         {"convection", "convected velocity"},
                                         {"viscosity", "viscous term"},
                                         {"pressure", "pressure term"},
                                         {"forcing", "forcing"},
                                         {"boundary", "velocity on the boundary"},
                                         {"first-step", "velocity"}}};

Formula constant(double value) {
  return {parse_expression(fmt::format("{}", value), {}), {}};
}

Formulas differentiated(Formulas formulas, int times) {
  for (Formula& formula : formulas) {
    for (int i = 0; i < times; ++i) formula = formula.time_derivative();
  }
  return formulas;
}

void add_to(Formulas& sum, double factor, const Formulas& term) {
  const Formula weight = constant(factor);
  for (std::size_t i = 0; i < term.size(); ++i) sum[i] = sum[i] + weight * term[i];
}

// The part's force in the domain, differentiated so many times.
Formulas force_of(const Problem& problem, Part part, int power) {
  const Solution& solution = *problem.solution;
  Formulas change = differentiated(solution.velocity, power);
  if (part == Part::convecting) return momentum_terms(solution, change).convection;
  if (part == Part::convected) return momentum_terms({change}, solution.velocity).convection;
  if (part == Part::velocity) return change;
  if (part == Part::forcing) return differentiated(problem.forcing, power);
  const auto [inertia, convection, viscous, pressure] = momentum_terms(solution, {});
  return differentiated(part == Part::inertia      ? inertia
                        : part == Part::convection ? convection
                        : part == Part::viscosity  ? viscous
                                                   : pressure,
                        power);
}

// Its share of nu du/dn - p n, laid out as `Boundary::traction`.
Formulas traction_of(const Problem& problem, Part part) {
  const int d = problem.dimension();
  Formulas traction(d + d * d);
  for (int c = 0; c < d; ++c) {
    if (part == Part::pressure) traction[d + c * d + c] = Formula() - problem.solution->pressure;
    for (int axis = 0; axis < d && part == Part::viscosity; ++axis)
      traction[d + c * d + axis] =
          Formula::variables(d).at("nu") * problem.solution->velocity[c].derivative(axis);
  }
  return traction;
}

bool is_given_data(Part part) {
  return part == Part::forcing || part == Part::boundary;
}

void subtract_own_derivative(Formulas& data, double factor, int power) {
  add_to(data, -factor, differentiated(data, power));
}

void apply(const Remedy& remedy, double dt, const Problem& exact, Problem& changed) {
  const auto [part, power, in_first_step] = remedy.suspect;
  const double factor = remedy.amount * std::pow(dt, power);
  if (part == Part::forcing) subtract_own_derivative(changed.forcing, factor, power);
  if (!is_given_data(part)) add_to(changed.forcing, factor, force_of(exact, part, power));
  for (Boundary& boundary : changed.boundaries) {
    if (is_given_data(part)) {
      subtract_own_derivative(part == Part::forcing ? boundary.traction : boundary.velocity, factor, power);
    } else if (!boundary.traction.empty()) {
      add_to(boundary.traction, factor, differentiated(traction_of(exact, part), power));
    }
  }
}

// Two digits, as in 0.50 and 5.0; but 100, and not 1.0e+02.
std::string two_digits(double value) {
  const double size = std::abs(value);
  return fmt::format("{:.{}f}", size,
                     std::clamp(1 - static_cast<int>(std::floor(std::log10(1.005 * size))), 0, 12));
}

std::string wrong_weight(double size) {
  constexpr double exact = 1e-3;
  if (std::abs(size + 1) < exact) return "is missing";
  if (std::abs(size + 2) < exact) return "has the wrong sign";
  if (size < -1) return fmt::format("has the factor {:.2f}", 1 + size);
  return fmt::format("is {}% too {}", two_digits(100 * size), size > 0 ? "large" : "small");
}

}  // namespace

std::vector<Suspect> suspects(int power, bool in_first_step) {
  using enum Part;
  std::vector parts{inertia, convection, viscosity, pressure, forcing, boundary};
  if (power > 0) parts.insert(parts.end(), {convecting, convected});
  // A gradient in the first step changes only its pressure.
  if (in_first_step)
    parts = power == 0 ? std::vector{velocity} : std::vector{inertia, convection, viscosity, forcing};
  if (in_first_step && power > 1) parts.clear();
  std::vector<Suspect> all;
  all.reserve(parts.size());
  for (const Part part : parts) all.push_back({part, power, in_first_step});
  return all;
}

bool overlap(const Suspect& a, const Suspect& b) {
  const auto [first, second] = std::minmax(a.part, b.part);
  return first == second || (first == Part::convection && second <= Part::convected);
}

Problem with_remedies(const Problem& problem, const std::vector<Remedy>& remedies, double dt) {
  Problem changed = problem;
  // A scheme that mistakes the forcing mistakes what the other remedies add to it too.
  for (const bool on_data : {false, true}) {
    for (const Remedy& remedy : remedies) {
      if (!remedy.suspect.in_first_step && is_given_data(remedy.suspect.part) == on_data)
        apply(remedy, dt, problem, changed);
    }
  }
  return changed;
}

Velocity first_step_remedy(Discretisation& on, const std::vector<Remedy>& remedies, double dt) {
  const Flow zero = on.space.zero();
  std::optional<Load> load;
  for (const auto& [suspect, amount] : remedies) {
    if (!suspect.in_first_step) continue;
    const bool is_on_left_side = suspect.part == Part::convection || suspect.part == Part::viscosity;
    load = load.value_or(on.space.zero_load()) +
           (is_on_left_side ? amount : -amount) * std::pow(dt, suspect.power) *
               Forcing(on.space, force_of(on.problem, suspect.part, 0), on.nu).at({{0.0}});
  }
  return load ? on.projector.solve({on.space.mass(), *load}, zero.velocity, zero).velocity : zero.velocity;
}

Mistake mistake_behind(const Remedy& remedy) {
  const auto [part, power, in_first_step] = remedy.suspect;
  const auto [term, words] = namings.at(static_cast<std::size_t>(part));
  const double amount = remedy.amount;
  if (in_first_step) {
    const char* subject = part == Part::inertia ? "change of the velocity" : words;
    return {"first-step", "weight", amount,
            fmt::format("In the first step, the {} {}.", subject, wrong_weight(amount))};
  }
  if (power == 0) {
    // The data were multiplied by 1 - amount, which undoes the scheme's factor.
    const double size = is_given_data(part) ? amount / (1 - amount) : amount;
    return {term, "weight", size, fmt::format("The {} {}.", words, wrong_weight(size))};
  }
  if (power == 1) {
    return {term, "time", amount,
            fmt::format("The {} is taken {} steps {}.", words, two_digits(amount),
                        amount > 0 ? "late" : "early")};
  }
  return {
      term, "time", std::nullopt,
      fmt::format(
          "The {0} is of order {1} only: it errs by {2:.2g} dt^{1} times its time derivative of that order.",
          words, power, amount)};
}

}  // namespace nsverify
