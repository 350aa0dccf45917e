#include "schemes/loop/scheme_checks.hpp"

#include <algorithm>
#include <cmath>

#include "fem/basics/ranks.hpp"
#include "schemes/loop/scheme_file.hpp"

namespace nsverify {
namespace {

void check_bounds(const Bounds& bounds, const MeasuredFields& further) {
  Strings errors;
  for (const auto& quantity : quantities_with(further)) {
    if (quantity.kind == Quantity::Kind::error) errors.emplace_back(quantity.name);
  }
  for (const auto& [name, bound] : bounds) {
    if (std::ranges::count(errors, name) == 0)
      blame_scheme("its bounds() has an {}", unknown_name_message("error quantity", name, errors));
    const auto is_sound = [](const Term& term) {
      return (term.h >= 0 || term.dt > 0) && term.dt >= 0 && std::isfinite(term.h + term.dt);
    };
    if (bound.terms.empty() || !std::ranges::all_of(bound.terms, is_sound))
      blame_scheme("its bound on {} needs terms h^a dt^b with a, b >= 0, or a < 0 < b", name);
  }
}

void check_own_quantities(const std::vector<OwnQuantity>& own) {
  Strings taken = names_of(quantities());
  for (const auto& [name, meaning] : own) {
    if (name.empty() || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
      blame_scheme("its quantity {} needs a name of small letters, digits and '_'", in_quotes(name));
    if (std::ranges::count(taken, name) > 0) blame_scheme("its quantity '{}' has a name that is taken", name);
    taken.push_back(name);
  }
}

void check_field_names(const MeasuredFields& further) {
  MeasuredFields taken{MeasuredField::velocity, MeasuredField::pressure, MeasuredField::predictor};
  for (const MeasuredField& field : further) {
    if (field.name.empty() ||
        field.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") != std::string::npos)
      blame_scheme("its own error {} needs a name of small letters and digits", in_quotes(field.name));
    if (std::ranges::count(taken, field) > 0)
      blame_scheme("its own error '{}' has a name that is taken", field.name);
    taken.push_back(field);
  }
}

void check_declarations(const Scheme& scheme) {
  if (scheme.elements().empty()) blame_scheme("its elements() is empty");
  for (const auto& name : scheme.elements()) {
    const Element element = at_place("its elements()", [&] { return find_element(name); });
    if (scheme.penalty_weights() && !element.equal_order()) {
      blame_scheme(
          "its penalty_weights() need elements of equal order, but its elements() has {}; let that "
          "return {{\"P1P1\", \"P2P2\"}}",
          name);
    }
    if (scheme.system_of_equations() == navier_stokes)
      check_bounds(scheme.bounds(element.velocity_degree), fields_of(scheme.own_errors()));
  }
  if (scheme.penalty_weights() && scheme.chooses_steps())
    blame_scheme("it chooses its steps, but the penalty method's matrices are factored for one dt");
  check_own_quantities(scheme.own_quantities());
  check_field_names(fields_of(scheme.own_errors()));
}

template <class Field>
void require_field(const Space& space, const Field& field, const std::string& complaint) {
  bool fits = true;
  try {
    space.require(field);
  } catch (const SchemeMistake&) {
    fits = false;
  }
  if (!on_all_ranks(fits)) blame_scheme("{}", complaint);
}

void check_fields(const Step& step, const State& next) {
  for (const FurtherField& field : step.problem.fields) {
    const bool is_scalar = field.equation.kind == EquationSet::Field::Kind::scalar;
    const std::string complaint = fmt::format("its state has no {} under fields[\"{}\"]",
                                              is_scalar ? "ScalarFunction" : "Velocity", field.name());
    const auto found = next.fields.find(field.name());
    if (found == next.fields.end() || std::holds_alternative<ScalarFunction>(found->second) != is_scalar)
      blame_scheme("{}", complaint);
    std::visit([&](const auto& function) { require_field(step.space, function, complaint); }, found->second);
  }
  for (const auto& [name, function] : next.fields) {
    if (step.problem.field(name) == nullptr)
      blame_scheme("its state has the field '{}', which the problem's equations do not have", name);
  }
  if (next.members.size() != step.problem.members.size())
    blame_scheme("its state has {}, and the problem {}; return ensemble_state(step, flows, time)",
                 counted(next.members.size(), "member"), step.problem.members.size());
}

void check_pressure_time(const Step& step, const State& next) {
  if (next.pressure_time.empty())
    blame_scheme(
        "its state has no pressure_time; return {{flow, step.at_end()}}, or with step.at_midpoint()");
  double weight = 0;
  for (const auto& level : next.pressure_time) weight += level.weight;
  if (!(std::abs(weight - 1) < 1e-9))
    blame_scheme("the weights of its pressure_time add up to {:g}, not 1", weight);
  const double earliest = step.history.back().time - step.dt;
  if (const double time = mean_time(next.pressure_time); !(time >= earliest && time <= step.t_new + step.dt))
    blame_scheme("its pressure_time, {:g}, is far from the step", time);
}

void check_next_step(const Scheme& scheme, const Step& step, const State& next) {
  if (!scheme.chooses_steps()) {
    if (next.rejected || next.next_dt != 0)
      blame_scheme("it sets next_dt or rejected, but its chooses_steps() is false");
    return;
  }
  if (next.next_dt <= 0) blame_scheme("it chooses its steps, but its state has no positive next_dt");
  if (next.rejected && next.next_dt >= step.dt)
    blame_scheme("it rejects a step, but its next_dt is no shorter");
}

}  // namespace

std::string mistake_sentence(const std::string& scheme, const std::string& where, const std::string& what) {
  return fmt::format("the scheme {} has a mistake{}: {}", scheme, where, what);
}

Schemes::Made checked_scheme(const std::string& choice) {
  Schemes::Made made = make_scheme(choice);
  try {
    check_declarations(*made.object);
  } catch (const std::exception& error) {
    throw InputError(mistake_sentence(made.description.name, "", error.what()));
  }
  return made;
}

void check_errors_of_fields(const Scheme& scheme, const Problem& problem, const Case& setup) {
  const MeasuredFields further = fields_of(further_errors(scheme, problem));
  check_field_names(further);
  check_bounds(scheme.bounds(find_element(setup.element).velocity_degree), further);
}

std::vector<double> checked_times(const Scheme& scheme, const RunSettings& settings) {
  std::vector<double> times = scheme.times(settings.end_time, settings.steps);
  if (times.empty()) blame_scheme("its times() is empty");
  if (!(times[0] > 0)) blame_scheme("its times() starts at {:g}; give only the ends of the steps", times[0]);
  const auto fall = std::ranges::adjacent_find(times, [](double a, double b) { return !(b > a); });
  if (fall != times.end()) blame_scheme("its times() does not rise: {:g} follows {:g}", fall[1], fall[0]);
  if (!(std::abs(times.back() - settings.end_time) <= 1e-9 * settings.end_time))
    blame_scheme("its times() ends at {:.10g}, and not at the end time {:.10g}", times.back(),
                 settings.end_time);
  return times;
}

void check_initial_state(const Space& space, const State& initial) {
  require_field(space, initial.flow.velocity, "its start() leaves no velocity");
  require_field(space, initial.flow.pressure, "its start() leaves no pressure");
}

void check_state(const Scheme& scheme, const Step& step, const State& next) {
  check_next_step(scheme, step, next);
  if (next.rejected) return;
  require_field(step.space, next.flow.velocity, "its state has no velocity");
  require_field(step.space, next.flow.pressure,
                "its state has no pressure; if it computes none, give step.space.zero().pressure");
  if (next.predictor) require_field(step.space, next.predictor->velocity, "its predictor has no velocity");
  check_fields(step, next);
  check_pressure_time(step, next);
  for (const auto& [name, meaning] : scheme.own_quantities()) {
    if (next.find<double>(name) == nullptr)
      blame_scheme("its state keeps no number '{}', which is one of its own_quantities()", name);
  }
}

}  // namespace nsverify
