#include "schemes/audit/mode_growth.hpp"

#include <numbers>

#include "fem/measures/transfer.hpp"
#include "schemes/audit/probe_problems.hpp"
#include "schemes/audit/recurrence.hpp"
#include "schemes/loop/stepper.hpp"
#include "schemes/loop/suitability.hpp"

namespace nsverify {
namespace {

// The step is so short that terms such as h dt or an artificial viscosity dt vanish beside the viscosity.
constexpr double mode_step = 1e-6;

// These are shares of the uniform flow's speed. Above them the wave is not weak, and below round-off shows.
constexpr double first_amplitude = 1e-5;
constexpr double largest_amplitude = 1e-1;
constexpr double least_amplitude = 1e-10;

Velocity field_of(const Space& space, const std::function<Point(double phase)>& value) {
  return interpolate(space, [&](std::span<const double> points, std::span<double> values) {
    const std::size_t count = values.size() / 2;
    for (std::size_t i = 0; i < count; ++i) {
      const Point at = value(2 * std::numbers::pi * points[i]);
      std::tie(values[i], values[count + i]) = std::pair(at[0], at[1]);
    }
  });
}

}  // namespace

ModeGrowth::ModeGrowth(const Subject& subject, double real_part)
    : scheme_(subject.scheme),
      problem_(probe_problem(
          subject.setup,
          "domain = { box = [[0, 1], [0, 0.5]], periodic = ['x', 'y'] }\ninitial.velocity = [0, 0]",
          "the audit's periodic box")),
      settings_{subject.usual_case("a Fourier mode", 0), 0, 100, 100 * mode_step} {
  const Element element = find_element(settings_.setup.element);
  settings_.cells = element.velocity_degree <= 2 ? 8 : 4;
  check_suitable(scheme_, problem_, settings_);
  const Space space(problem_, element, settings_.cells);
  along_x_ = field_of(space, [](double /*phase*/) { return Point{1, 0}; });
  cosine_ = field_of(space, [](double phase) { return Point{0, std::cos(phase)}; });
  sine_ = field_of(space, [](double phase) { return Point{0, std::sin(phase)}; });
  const double square = std::pow(space.norm(cosine_), 2);
  wavenumber_ = space.apply(space.convection(along_x_) * sine_, cosine_) / square;
  settings_.setup.viscosity =
      std::abs(real_part) / mode_step * square / std::pow(space.gradient_norm(cosine_), 2);
  on_.emplace(problem_, settings_, scheme_.penalty_weights());
}

ModeGrowth::Complex ModeGrowth::amplitude_of(const Velocity& u) const {
  const Space& space = on_->space;
  const Load products = space.mass() * u;
  return {space.apply(products, cosine_) / std::pow(space.norm(cosine_), 2),
          space.apply(products, sine_) / std::pow(space.norm(sine_), 2)};
}

// Until the scheme is past its start, the wave is put back as it was. A first step by backward Euler would
// otherwise leave nothing of a stiff one.
std::vector<ModeGrowth::Complex> ModeGrowth::amplitudes(double speed) {
  const auto past = static_cast<int>(scheme_.history_length());
  const double scale = std::max(speed, 1.0);
  const auto flow_with = [&](Complex a) {
    return speed * along_x_ + scale * (a.real() * cosine_ + a.imag() * sine_);
  };
  on_->restart();
  Stepper stepper(scheme_, *on_, {}, true);
  History history = stepper.start_from(flow_with(first_amplitude), mode_step);
  std::vector<Complex> all;
  // A predictor or a kept field may add two roots to those of the history.
  for (int number = 1; std::ssize(all) <= 2 * (past + 2); ++number) {
    State next = stepper.advance(history, number, number * mode_step);
    const auto filter = [&](Velocity& u) {
      const Complex a = number <= past ? first_amplitude : amplitude_of(u) / scale;
      u = flow_with(a);
      return a;
    };
    if (next.predictor) filter(next.predictor->velocity);
    const Complex a = filter(next.flow.velocity);
    if (number >= past) all.push_back(a);
    if (!(std::abs(a) > least_amplitude && std::abs(a) < largest_amplitude)) break;
    stepper.append(history, std::move(next));
  }
  return all;
}

double ModeGrowth::at(double imaginary_part) {
  try {
    const auto all = amplitudes(imaginary_part / (wavenumber_ * mode_step));
    const double last = std::abs(all.back());
    if (last > least_amplitude && last < largest_amplitude) return spectral_radius(all);
    return std::pow(last / first_amplitude, 1.0 / static_cast<double>(all.size() - 1));
  } catch (const Breakdown&) {
    return NAN;
  }
}

}  // namespace nsverify
