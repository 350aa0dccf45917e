#include "tests/calibration/real_ladders.hpp"

#include <algorithm>
#include <array>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <numeric>

namespace nsverify::test {
namespace {

using Nodal = std::vector<double>;
using Function = std::function<double(double)>;
using std::numbers::pi;

// Draws a number between two others. Boost's distributions are the same with every standard library.
using Draw = std::function<double(double, double)>;

struct Functional {
  std::function<double(int cells)> on;
  double limit;
  double method_order = 2;
};

// -diffusion u'' + speed u' + reaction u = source by central differences, with u(0) = 0 and u(1) = right.
Nodal solve_two_point(int cells, double diffusion, double speed, double reaction, const Function& source,
                      double right) {
  const double h = 1.0 / cells;
  const double below = -diffusion / (h * h) - speed / (2 * h);
  const double above = -diffusion / (h * h) + speed / (2 * h);
  Nodal u(cells + 1);
  Nodal factor(cells + 1);
  for (int i = 1; i < cells; ++i) {
    const double pivot = 2 * diffusion / (h * h) + reaction - below * factor[i - 1];
    factor[i] = above / pivot;
    u[i] = (source(i * h) - below * u[i - 1]) / pivot;
  }
  u[cells] = right;
  for (int i = cells - 1; i > 0; --i) u[i] -= factor[i] * u[i + 1];
  return u;
}

double interpolated(const Nodal& u, double x) {
  const double position = x * static_cast<double>(u.size() - 1);
  const auto left = static_cast<std::size_t>(position);
  return std::lerp(u[left], u[left + 1], position - std::floor(position));
}

double trapezoid_sum(const Nodal& u) {
  return (std::accumulate(u.begin(), u.end(), 0.0) - (u.front() + u.back()) / 2) /
         static_cast<double>(u.size() - 1);
}

// u' = u'' / peclet. Upwinding adds the diffusion h/2.
Nodal layer(int cells, double peclet, bool upwind) {
  return solve_two_point(
      cells, 1 / peclet + (upwind ? 0.5 / cells : 0), 1, 0, [](double) { return 0.0; }, 1);
}

Functional point_in_layer(const Draw& draw, bool upwind) {
  const double peclet = draw(5, 40);
  const double x = 1 - draw(0.3, 3) / peclet;
  return {[=](int cells) { return interpolated(layer(cells, peclet, upwind), x); },
          std::expm1(peclet * x) / std::expm1(peclet), upwind ? 1.0 : 2.0};
}

Functional flux_of_layer(const Draw& draw) {
  const double peclet = draw(5, 40);
  return {[=](int cells) {
            const Nodal u = layer(cells, peclet, false);
            return (3 * u[cells] - 4 * u[cells - 1] + u[cells - 2]) * cells / 2;
          },
          -peclet / std::expm1(-peclet)};
}

// Laplace's equation on the unit square with sin(k pi y) on the right side. The five-point stencil separates.
Functional point_of_laplace(const Draw& draw) {
  const double k = pi * std::floor(draw(1, 4));
  const double x = draw(0.5, 0.95);
  const double y = draw(0.05, 0.95);
  return {[=](int cells) {
            Nodal across(cells + 1);
            for (int j = 0; j <= cells; ++j) across[j] = std::sin(k * j / cells);
            const double eigenvalue = 2 * (1 - std::cos(k / cells)) * cells * cells;
            const Nodal along = solve_two_point(
                cells, 1, 0, eigenvalue, [](double) { return 0.0; }, 1);
            return interpolated(along, x) * interpolated(across, y);
          },
          std::sinh(k * x) / std::sinh(k) * std::sin(k * y)};
}

// -u'' = x^-a lowers the order to 2 - a.
Functional mean_with_singularity(const Draw& draw) {
  const double a = draw(0.2, 1.4);
  return {[=](int cells) {
            return trapezoid_sum(solve_two_point(
                cells, 1, 0, 0, [=](double x) { return std::pow(x, -a); }, 0));
          },
          1 / (2 * (2 - a) * (3 - a))};
}

// y' = rate y (1 - y) by the classical Runge-Kutta method.
Functional logistic_growth(const Draw& draw) {
  const double rate = draw(2, 12);
  const double start = draw(0.01, 0.3);
  return {[=](int steps) {
            const auto change = [=](double y) { return rate * y * (1 - y) / steps; };
            double y = start;
            for (int n = 0; n < steps; ++n) {
              const double k1 = change(y);
              const double k2 = change(y + k1 / 2);
              const double k3 = change(y + k2 / 2);
              y += (k1 + 2 * k2 + 2 * k3 + change(y + k3)) / 6;
            }
            return y;
          },
          1 / (1 + (1 / start - 1) * std::exp(-rate)), 4};
}

// The largest value over the steps of a damped oscillation, by Heun's method.
Functional sampled_peak(const Draw& draw) {
  const double frequency = draw(3, 12);
  const double damping = draw(0.5, 3);
  const double peak_time = std::atan(frequency / damping) / frequency;
  return {[=](int steps) {
            const std::complex<double> z(-damping / steps, frequency / steps);
            std::complex<double> y = 1;
            double peak = 0;
            for (int n = 0; n < steps; ++n) peak = std::max(peak, (y *= 1.0 + z + z * z / 2.0).imag());
            return peak;
          },
          std::exp(-damping * peak_time) * std::sin(frequency * peak_time)};
}

}  // namespace

std::vector<RealLadder> real_ladders(unsigned seed, int count) {
  const std::array<std::pair<const char*, std::function<Functional(const Draw&)>>, 7> kinds{{
      {"a point in a layer, central", [](const Draw& draw) { return point_in_layer(draw, false); }},
      {"a point in a layer, upwind", [](const Draw& draw) { return point_in_layer(draw, true); }},
      {"the flux of a layer", flux_of_layer},
      {"a point of Laplace's equation in 2D", point_of_laplace},
      {"a mean with a singular source", mean_with_singularity},
      {"an end value, of order 4", logistic_growth},
      {"a peak between the steps", sampled_peak},
  }};
  boost::random::mt19937 generator(seed);
  const Draw draw = [&](double low, double high) {
    return boost::random::uniform_real_distribution<>(low, high)(generator);
  };
  std::vector<RealLadder> ladders;
  for (int i = 0; i < count; ++i) {
    const auto& [kind, make] = kinds[i % kinds.size()];
    const Functional functional = make(draw);
    RealLadder ladder{kind, {}, functional.limit, functional.method_order, draw(0, 1) < 0.5};
    const double ratio = ladder.has_close_grids ? draw(1.15, 1.3) : draw(1.4, 2);
    const double coarsest = draw(16, 48);
    const int grids = static_cast<int>(draw(3, 7));
    for (int grid = 0; grid < grids; ++grid) {
      const int cells = static_cast<int>(coarsest * std::pow(ratio, grid));
      ladder.values.push_back({1.0 / cells, functional.on(cells)});
    }
    ladders.push_back(std::move(ladder));
  }
  return ladders;
}

}  // namespace nsverify::test
