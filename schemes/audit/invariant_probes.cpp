#include "schemes/audit/invariant_probes.hpp"

#include <cmath>

#include "harness/planning/courant.hpp"
#include "schemes/audit/probe_problems.hpp"
#include "schemes/loop/suitability.hpp"
#include "schemes/loop/time_loop.hpp"

namespace nsverify {
namespace {

using Row = ProbeResult::Row;

constexpr int short_run_steps = 8;
constexpr double relative_round_off = 1e-11;

// The flows have speeds near 1, and the usual step is h/4.
RunSettings short_run(const Subject& subject, const Problem& problem, double viscosity) {
  RunSettings settings{subject.usual_case(problem.place, viscosity), 0, short_run_steps};
  settings.cells = find_element(settings.setup.element).velocity_degree <= 2 ? 8 : 4;
  settings.end_time = short_run_steps * settings.h() / 4;
  settings.extras = {"momentum_drift", "angular_momentum_drift"};
  settings.setup.conventions = {.uneven = subject.scheme.chooses_steps() ? "alternating" : "no"};
  check_suitable(subject.scheme, problem, settings);
  return settings;
}

RunResult result_of(const Subject& subject, const Problem& problem, const RunSettings& settings) {
  RunResult result = simulate(subject.scheme, problem, settings, {});
  if (!result.mistake.empty()) throw SchemeMistake(result.mistake);
  return result;
}

bool rises(const RunResult& result, const char* energy) {
  const Numbers& values = result.series.at(energy).values;
  const auto rise = [&](double before, double after) {
    return after > before + relative_round_off * values[0];
  };
  // A two-step scheme's own energy begins with its second state.
  return result.cause == BreakdownCause::blow_up ||
         (values.size() > 1 && std::adjacent_find(values.begin() + 1, values.end(), rise) != values.end());
}

// Runs the problem with a stable step, and makes the row from the result.
Row row_from_run(const Subject& subject, const std::string& name, const Problem& problem, double viscosity,
                 const std::function<Row(const RunResult&)>& make) {
  try {
    RunSettings settings = short_run(subject, problem, viscosity);
    if (const auto advice = advised_step(subject.scheme, problem, settings))
      settings.end_time = std::min(settings.end_time, short_run_steps * step_under(*advice, settings));
    const RunResult result = result_of(subject, problem, settings);
    if (!result.finished()) return not_run(name, "the run " + result.breakdown);
    Row row = make(result);
    row.measurement.name = name;
    return row;
  } catch (const InputError& error) {
    return not_run(name, error.what());
  }
}

Row conservation_row(Property property, std::string_view what, double change) {
  const bool holds = change <= relative_round_off;
  return {
      {"", holds ? "yes" : fmt::format("no: {:.0e}", change), holds ? Verdict::pass : Verdict::fail,
       fmt::format("In {} steps without viscosity, the {} of a periodic flow changes by {:.1e} of its size.",
                   short_run_steps, what, change)},
      property};
}

Row energy_row(const RunResult& result) {
  const Numbers& values = result.series.at("modified_energy").values;
  const auto [least, largest] = std::minmax_element(values.begin() + 1, values.end());
  return conservation_row(Property::energy_conservation, "energy", (*largest - *least) / values[0]);
}

Row momentum_row(const RunResult& result) {
  return conservation_row(Property::momentum_conservation, "momentum", result.values.at("momentum_drift"));
}

// No form keeps it exactly where the vortex feels the walls, so it is only a number.
Row angular_momentum_row(const RunResult& result) {
  const double drift = result.values.at("angular_momentum_drift");
  return {{"", fmt::format("{:.0e}", drift), std::nullopt,
           fmt::format("The angular momentum of Gresho's vortex drifts by {:.1e} in {} steps.", drift,
                       short_run_steps)}};
}

Row robustness_row(const RunResult& result) {
  const double velocity = result.values.at("u_l2");
  const bool holds = velocity <= relative_round_off;
  return {{"", holds ? "yes" : fmt::format("no: {:.0e}", velocity), holds ? Verdict::pass : Verdict::fail,
           fmt::format("A gradient force of size 1 gives a fluid at rest a velocity of {:.1e}.", velocity)},
          Property::pressure_robustness};
}

}  // namespace

ProbeResult probe_energy(const Subject& subject) {
  constexpr double viscosity = 1e-3;
  const Problem problem = probe_problem(subject.setup, R"toml(domain.box = [[0, 1], [0, 1]]
initial.stream_function = "sin(pi*x)^2*sin(pi*y)^2*(0.1 + 0.06*sin(9*x + 4*y) + 0.03*cos(7*x - 15*y))"
boundary = { left.type = "no-slip", right.type = "no-slip", bottom.type = "no-slip", top.type = "no-slip" })toml",
                                        "the audit's rough flow");
  const RunSettings usual = short_run(subject, problem, viscosity);
  Measurement row{
      "energy never rises", "yes", Verdict::pass,
      "Without forcing, the energy of a rough flow does not rise at steps of 1 to 1000 times h/4."};
  for (const int factor : {1, 10, 100, 1000}) {
    RunSettings settings = usual;
    settings.end_time *= factor;
    const RunResult result = result_of(subject, problem, settings);
    const std::string step = factor == 1 ? "h/4" : fmt::format("{} h/4", factor);
    if (rises(result, "modified_energy")) {
      row = {row.name, "no: at dt = " + step, Verdict::fail,
             fmt::format("Without forcing, the energy of a rough flow rises at dt = {}.", step)};
      break;
    }
    if (!result.finished()) {
      row = {row.name, "not solved at dt = " + step, Verdict::inconclusive,
             fmt::format("The energy does not rise at shorter steps, but at dt = {} the run {}.", step,
                         result.breakdown)};
      break;
    }
    if (rises(result, "energy")) row.value = "yes, its modified one";
  }
  return {{{row, Property::energy_stability}}};
}

ProbeResult probe_conservation(const Subject& subject) {
  const Problem periodic =
      probe_problem(subject.setup, R"toml(domain = { box = [[0, 1], [0, 1]], periodic = ["x", "y"] }
initial.stream_function = "0.3*y + (sin(2*pi*x + 1) + 0.7*cos(2*pi*(x - y)) + 0.4*sin(2*pi*(x + 2*y) + 2))/15")toml",
                    "the audit's periodic flow");
  const Problem at_rest = probe_problem(subject.setup, R"toml(domain.box = [[0, 1], [0, 1]]
solution = { velocity = [0, 0], pressure = "sin(7*x + 4*y)/8" })toml",
                                        "the audit's fluid at rest");
  constexpr double low_viscosity = 1e-3;
  return {{row_from_run(subject, "conserves energy", periodic, 0, energy_row),
           row_from_run(subject, "conserves momentum", periodic, 0, momentum_row),
           row_from_run(subject, "drift of angular momentum", builtin_probe_problem(subject.setup, "gresho"),
                        0, angular_momentum_row),
           row_from_run(subject, "pressure-robust", at_rest, low_viscosity, robustness_row)}};
}

}  // namespace nsverify
