#include "schemes/audit/suspects.hpp"

#include <cmath>

#include "formulas/parsed_system.hpp"

namespace nsverify {
namespace {

struct Naming {
  const char* term;  // in findings.csv
  const char* words;
};

// They stand in the order of `Part`.
constexpr std::array<Naming, 11> namings{{{"inertia", "time derivative"},
                                          {"convection", "convection"},
                                          {"convecting-velocity", "convecting velocity"},
                                          {"convection", "convected velocity"},
                                          {"viscosity", "viscous term"},
                                          {"pressure", "pressure term"},
                                          {"forcing", "forcing"},
                                          {"boundary", "velocity on the boundary"},
                                          {"first-step", "velocity"},
                                          {"mean-convection", "convection by the mean"},
                                          {"fluctuation-convection", "convection by the fluctuation"}}};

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

// The suspect is a term of a further field's equation, or one that the system adds to the momentum's.
void apply_to_field(const Suspect& suspect, double factor, const Problem& exact, Problem& changed) {
  const auto field = std::ranges::find_if(changed.fields, [&](const FurtherField& one) {
    return suspect.field != nullptr && one.name() == suspect.field->measured.name;
  });
  Formulas& forcing = suspect.field != nullptr ? field->forcing : changed.forcing;
  if (suspect.part == Part::forcing) return subtract_own_derivative(forcing, factor, suspect.power);
  if (suspect.part == Part::boundary) {
    for (Boundary& boundary : field->boundaries)
      subtract_own_derivative(boundary.velocity, factor, suspect.power);
    return;
  }
  TermArguments arguments = exact.term_arguments();
  const auto term = [&] {
    return value_of(*suspect.term, arguments, exact.dimension(), static_cast<int>(forcing.size()));
  };
  if (!suspect.argument) return add_to(forcing, factor, differentiated(term(), suspect.power));
  add_to(forcing, -1, term());
  subtract_own_derivative(arguments.at(suspect.argument->symbol), -factor, suspect.power);
  add_to(forcing, 1, term());
}

// `mean` is the whole problem, of which `exact` may be a member.
void apply(const Remedy& remedy, double dt, const Problem& mean, const Problem& exact, Problem& changed) {
  const Part part = remedy.suspect.part;
  const int power = remedy.suspect.power;
  const double factor = remedy.amount * std::pow(dt, power);
  if (remedy.suspect.field != nullptr || part == Part::term)
    return apply_to_field(remedy.suspect, factor, exact, changed);
  if (part == Part::by_mean || part == Part::by_fluctuation) {
    Formulas convecting = (part == Part::by_mean ? mean : exact).solution->velocity;
    if (part == Part::by_fluctuation) add_to(convecting, -1, mean.solution->velocity);
    return add_to(changed.forcing, factor,
                  differentiated(momentum_terms(*exact.solution, convecting).convection, power));
  }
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
  const double decimals = std::clamp(1 - std::floor(std::log10(1.005 * size)), 0.0, 12.0);
  return fmt::format("{:.{}f}", size, static_cast<int>(decimals));
}

std::string wrong_weight(double size) {
  constexpr double exact = 1e-3;
  if (std::abs(size + 1) < exact) return "is missing";
  if (std::abs(size + 2) < exact) return "has the wrong sign";
  if (size < -1) return fmt::format("has the factor {:.2f}", 1 + size);
  return fmt::format("is {}% too {}", two_digits(100 * size), size > 0 ? "large" : "small");
}

// Each term, and at a wrong time each of its functions too, if it has several.
void add_terms(const EquationSet& equations, const EquationSet::Field* field, int power,
               std::vector<Suspect>& all) {
  for (const EquationSet::Term& term : field != nullptr ? field->terms : equations.momentum) {
    all.push_back({Part::term, power, false, field, &term});
    MeasuredFields functions{MeasuredField::velocity};
    std::ranges::transform(equations.fields, std::back_inserter(functions), &EquationSet::Field::measured);
    std::erase_if(functions,
                  [&](const MeasuredField& one) { return !names_in(term.expression).contains(one.symbol); });
    if (power == 0 || functions.size() < 2) continue;
    for (const MeasuredField& function : functions)
      all.push_back({Part::term, power, false, field, &term, function});
  }
}

// Returns the suspect's name in findings.csv, and its name in a sentence.
std::pair<std::string, std::string> naming_of(const Suspect& suspect) {
  std::string term;
  std::string words;
  if (suspect.term != nullptr) {
    term = words = suspect.term->name;
    std::ranges::replace(words, '-', ' ');
    words += " term";
  } else {
    const Naming& naming = namings.at(static_cast<std::size_t>(suspect.part));
    term = naming.term;
    words =
        suspect.field != nullptr && suspect.part == Part::boundary ? "value on the boundary" : naming.words;
  }
  if (suspect.field != nullptr) {
    term.insert(0, suspect.field->measured.name + "-");
    words.insert(0, suspect.field->measured.words + "'s ");
  }
  if (!suspect.argument) return {term, words};
  return {term + "-" + suspect.argument->symbol, fmt::format("{} in the {}", suspect.argument->words, words)};
}

}  // namespace

std::vector<Suspect> suspects(const Problem& problem, int power, bool in_first_step) {
  using enum Part;
  std::vector parts{inertia, convection, viscosity, pressure, forcing, boundary};
  if (power > 0) parts.insert(parts.end(), {convecting, convected});
  if (!problem.members.empty()) parts.insert(parts.end(), {by_mean, by_fluctuation});
  // A gradient in the first step changes only its pressure.
  if (in_first_step)
    parts = power == 0 ? std::vector{velocity} : std::vector{inertia, convection, viscosity, forcing};
  if (in_first_step && power > 1) parts.clear();
  std::vector<Suspect> all;
  all.reserve(parts.size());
  for (const Part part : parts) all.push_back({part, power, in_first_step});
  if (in_first_step || !problem.equations) return all;
  add_terms(*problem.equations, nullptr, power, all);
  for (const EquationSet::Field& field : problem.equations->fields) {
    add_terms(*problem.equations, &field, power, all);
    for (const Part data : {forcing, boundary}) all.push_back({data, power, false, &field});
  }
  return all;
}

bool overlap(const Suspect& a, const Suspect& b) {
  if (a.field != b.field || a.term != b.term) return false;
  if (a.term != nullptr) return !a.argument || !b.argument;
  const auto [first, second] = std::minmax(a.part, b.part);
  const bool is_share = second == Part::by_mean || second == Part::by_fluctuation;
  return first == second || (first == Part::convection && (second <= Part::convected || is_share));
}

Problem with_remedies(const Problem& problem, const std::vector<Remedy>& remedies, double dt) {
  Problem changed = problem;
  // A scheme that mistakes the forcing mistakes what the other remedies add to it too.
  for (const bool on_data : {false, true}) {
    for (const Remedy& remedy : remedies) {
      if (remedy.suspect.in_first_step || is_given_data(remedy.suspect.part) != on_data) continue;
      if (problem.members.empty()) apply(remedy, dt, problem, problem, changed);
      for (std::size_t j = 0; j < problem.members.size(); ++j)
        apply(remedy, dt, problem, problem.members[j], changed.members[j]);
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
  const Part part = remedy.suspect.part;
  const int power = remedy.suspect.power;
  const auto [term, words] = naming_of(remedy.suspect);
  const double amount = remedy.amount;
  if (remedy.suspect.in_first_step) {
    const std::string subject = part == Part::inertia ? "change of the velocity" : words;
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
