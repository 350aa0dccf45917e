#include "schemes/loop/functional_meter.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "schemes/loop/heat_flux.hpp"

namespace nsverify {
namespace {

constexpr int points_on_a_line = 4001;
constexpr int points_for_waves = 129;
constexpr int most_waves = 16;

std::vector<Point> line_of(const Functional& functional, int count) {
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    for (int axis = 0; axis < 3; ++axis)
      points[i][axis] = std::lerp(functional.from[axis], functional.to[axis], i / (count - 1.0));
  }
  return points;
}

// The ends of the longest stretch of negative values, in fractions of the whole.
std::pair<double, double> longest_negative_stretch(const Numbers& values) {
  const auto last = static_cast<double>(values.size() - 1);
  std::pair longest{0.0, 0.0};
  double start = 0;
  for (std::size_t i = 1; i <= values.size(); ++i) {
    const bool at_end = i == values.size();
    if ((values[i - 1] < 0) == (!at_end && values[i] < 0)) continue;
    const double crossing =
        at_end ? 1 : (static_cast<double>(i) - values[i] / (values[i] - values[i - 1])) / last;
    if (values[i - 1] < 0 && crossing - start > longest.second - longest.first) longest = {start, crossing};
    start = crossing;
  }
  return longest;
}

// The largest Fourier mode of u_y, or 0 if that vanishes. The samples include both ends of a period.
int largest_mode(const Numbers& sampled, int dimension) {
  constexpr int period = points_for_waves - 1;
  std::pair largest{0.0, 0};
  for (int mode = 1; mode <= most_waves; ++mode) {
    const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * mode / period);
    std::complex<double> sum;
    for (int i = 0; i < period; ++i) sum = sum * turn + sampled[i * dimension + 1];
    if (std::abs(sum) > largest.first) largest = {std::abs(sum), mode};
  }
  return largest.second;
}

}  // namespace

struct FunctionalMeter::Recovery {
  explicit Recovery(const Step& step)
      : boundary(step.space, step.problem, step.nu), solver(step.space, boundary, "auto") {}

  BoundaryValues boundary;
  SaddlePointSolver solver;
};

FunctionalMeter::FunctionalMeter(const Space& space, const Problem& problem, const SchemeTraits& scheme)
    : space_(space), declared_(problem.functionals), scheme_(scheme) {
  using Field = PointEvaluator::Field;
  for (const auto& [name, functional] : declared_) {
    if (name == "drag" || name == "lift") {
      forces_.try_emplace(name, space, problem, functional.side, name == "drag" ? 0 : 1);
    } else if (name == "pressure_drop") {
      probes_.try_emplace(name, space, Field::pressure, line_of(functional, 2));
    } else if (name != "strouhal" && name != "nusselt") {
      probes_.try_emplace(name, space, Field::velocity,
                          line_of(functional, name == "waves" ? points_for_waves : points_on_a_line));
    }
  }
}

Values FunctionalMeter::along_line(const std::string& name, const Velocity& u) const {
  const Functional& line = declared_.at(name);
  const PointEvaluator& probe = probes_.at(name);
  const int d = space_.dimension();
  Numbers sampled = probe(u);
  if (name == "waves") {
    for (int i = 0; i < points_for_waves; ++i) sampled[i * d + 1] *= probe.covers(i) ? 1 : 0;
    return {{name, largest_mode(sampled, d)}};
  }
  Numbers along(points_on_a_line);
  int main_axis = 0;
  for (int c = 0; c < d; ++c) {
    const double share = name == "smallest_u" ? static_cast<double>(c == 0) : line.to[c] - line.from[c];
    if (std::abs(share) > std::abs(line.to[main_axis] - line.from[main_axis])) main_axis = c;
    for (std::size_t i = 0; i < along.size(); ++i)
      along[i] += probe.covers(i) ? share * sampled[i * d + c] : 0;
  }
  if (name == "smallest_u") return {{name, *std::min_element(along.begin(), along.end())}};
  const auto [start, end] = longest_negative_stretch(along);
  return {{name == "reattachment" ? "separation" : "upper_separation",
           std::lerp(line.from[main_axis], line.to[main_axis], start)},
          {name, std::lerp(line.from[main_axis], line.to[main_axis], end)}};
}

MomentumResidual FunctionalMeter::residual_of(const Step& step, const State& state) const {
  MomentumResidual residual(step, state, scheme_);
  if (!scheme_.pressure_lags) return residual;
  if (!recovery_) recovery_ = std::make_shared<Recovery>(step);
  residual.recover_pressure(space_, recovery_->solver);
  return residual;
}

void FunctionalMeter::add(const Step& step, const State& state, std::map<std::string, Series>& series) const {
  const auto add_scaled_value = [&](const std::string& name, double value) {
    series[name].add(step.number, mean_time(state.pressure_time), declared_.at(name).scale * value);
  };
  if (declared_.contains("nusselt"))
    add_scaled_value("nusselt", heat_flux(step, state, declared_.at("nusselt").side, scheme_.order));
  std::optional<MomentumResidual> residual;
  if (!forces_.empty() || (scheme_.pressure_lags && probes_.contains("pressure_drop"))) {
    residual = residual_of(step, state);
    for (const auto& [name, force] : forces_) {
      add_scaled_value(
          name, force(residual->load, residual->velocity, residual->pressure, step.nu) + force.ambient());
    }
  }
  for (const auto& [name, probe] : probes_) {
    if (name == "pressure_drop") {
      const Numbers ends = probe(residual ? residual->pressure : state.flow.pressure);
      add_scaled_value(name, ends[0] - ends[1]);
      continue;
    }
    for (const auto& [quantity, value] : along_line(name, state.flow.velocity))
      series[quantity].add(step.number, step.t_new, value);
  }
}

std::map<std::string, std::string> FunctionalMeter::doubts(const Step& step, const State& state) const {
  constexpr double least_doubt = 0.01;
  // An extrapolation errs by less than two steps' change, and a solver by far less than this share of a term.
  constexpr double steps_of_lag = 2;
  constexpr double share_of_solver = 1e-6;
  // The penalties of weak boundary values act beside the wall, and the first steps are of a lower order.
  if (forces_.empty() || scheme_.has_weak_walls || step.number < scheme_.order) return {};
  const auto [u, p, residual] = MomentumResidual(step, state, scheme_);
  const std::vector<Load> changes = changes_of_terms(step, state);
  const std::array terms{step.mass * u / step.dt, space_.pressure_load(p), step.forcing(state.pressure_time)};
  double unexplained = 0;
  double largest_force = 0;
  for (const auto& [name, force] : forces_) {
    double size = force.size_beside(residual);
    for (const Load& change : changes) size -= steps_of_lag * force.size_beside(change);
    for (const Load& term : terms) size -= share_of_solver * force.size_beside(term);
    unexplained = std::max(unexplained, size);
    largest_force = std::max(largest_force, std::abs(force(residual, u, p, step.nu)));
  }
  if (unexplained <= least_doubt * largest_force) return {};
  const std::string size = unexplained < largest_force
                               ? fmt::format("{:.0f}% of the force", 100 * unexplained / largest_force)
                               : "larger than the force";
  const std::string sentence = fmt::format(
      "The force comes with a warning: the momentum residual does not vanish inside the domain, and beside "
      "the wall it is {}. {}",
      size,
      state.added_terms ? "The scheme's State::added_terms does not hold all that it adds."
                        : "A scheme with a term or a step of its own must give that in State::added_terms.");
  std::map<std::string, std::string> all;
  for (const auto& [name, force] : forces_) all[name] = all["max_" + name] = sentence;
  return all;
}

Values FunctionalMeter::summary(const std::map<std::string, Series>& series,
                                std::optional<double> end_time) const {
  Values values;
  for (const auto* name : {"drag", "lift", "pressure_drop", "nusselt"}) {
    if (end_time && declared_.contains(name))
      values[name] = extrapolated_to(*end_time, series.at(name), scheme_.order);
  }
  if (declared_.contains("nusselt")) {
    constexpr double least_swing = 1e-4;
    const Series& flux = series.at("nusselt");
    if (const auto period = last_period(flux, least_swing * std::abs(flux.values.back()), scheme_.order)) {
      values["nusselt_period"] = period->second - period->first;
      values["mean_nusselt"] = mean_of(flux, period->first, period->second);
    }
  }
  double from = 0;
  if (declared_.contains("strouhal")) {
    double force = 0;
    for (const auto& [name, meter] : forces_)
      force = std::max(force, std::abs(series.at(name).values.back()));
    if (const auto period = last_period(series.at("lift"), 1e-3 * force, scheme_.order)) {
      values["strouhal"] = declared_.at("strouhal").scale / (period->second - period->first);
      from = period->first;
    }
  }
  for (const auto& [name, meter] : forces_) {
    values["max_" + name] = peak_of(series.at(name), from, scheme_.order);
    if (end_time) values["max_" + name] = std::max(values["max_" + name], values[name]);
  }
  return values;
}

}  // namespace nsverify
