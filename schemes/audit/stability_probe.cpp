#include "schemes/audit/stability_probe.hpp"

#include <cmath>

#include "schemes/audit/mode_growth.hpp"

namespace nsverify {
namespace {

// The grid is finest beside the imaginary axis, where backward differences and explicit convection are
// unstable.
const Numbers real_parts{-4, -3, -2.25, -1.5, -1, -0.65, -0.35, -0.15, -0.05, 0};
const Numbers imaginary_parts{0, 0.4, 0.8, 1.2, 1.6, 2, 2.5, 3, 3.5, 4.2, 5};
constexpr double stiff_limit = -1e8;

// What the fit of the roots can tell from 1.
constexpr double largest_stable_growth = 1 + 1e-4;

struct GrowthAt {
  std::complex<double> z;
  double factor;
};

// Between which two nodes a value lies, and its share of the way.
std::pair<std::size_t, double> place_among(const Numbers& nodes, double value) {
  const auto first = static_cast<std::size_t>(std::ranges::upper_bound(nodes, value) - nodes.begin() - 1);
  return {first, (value - nodes[first]) / (nodes[first + 1] - nodes[first])};
}

// The grid's points come first, column by column.
Picture picture_of(const std::vector<GrowthAt>& points) {
  constexpr int columns = 80;
  constexpr int rows = 100;
  Picture picture{{real_parts.front(), 0, 0, imaginary_parts.back()}, columns};
  const auto at = [&](std::size_t i, std::size_t j) { return points[i * imaginary_parts.size() + j].factor; };
  for (int row = 0; row < rows; ++row) {
    const auto [j, up] = place_among(imaginary_parts, imaginary_parts.back() * (row + 0.5) / rows);
    for (int column = 0; column < columns; ++column) {
      const auto [i, across] = place_among(real_parts, real_parts.front() * (1 - (column + 0.5) / columns));
      const double factor = std::lerp(std::lerp(at(i, j), at(i, j + 1), up),
                                      std::lerp(at(i + 1, j), at(i + 1, j + 1), up), across);
      picture.values.push_back(factor <= largest_stable_growth ? std::round(1e3 * factor) / 1e3 : NAN);
    }
  }
  return picture;
}

std::vector<GrowthAt> measure(const Subject& subject) {
  std::vector<GrowthAt> points;
  const auto add = [&](double real, const Numbers& imaginaries) {
    ModeGrowth growth(subject, real);
    for (const double imaginary : imaginaries) points.push_back({{real, imaginary}, growth.at(imaginary)});
  };
  for (const double real : real_parts) add(real, imaginary_parts);
  add(0, {10, 100});
  add(-30, {0, 10, 100});
  add(stiff_limit, {0});
  return points;
}

std::string text_of(std::complex<double> z) {
  if (z.real() == 0) return fmt::format("{:g}i", z.imag());
  return z.imag() == 0 ? fmt::format("{:g}", z.real()) : fmt::format("{:g} + {:g}i", z.real(), z.imag());
}

Measurement a_stability(const std::vector<GrowthAt>& points) {
  const std::string name = "A-stable";
  const auto nearest = [&](auto has_it) {
    return std::ranges::min(points, {},
                            [&](const GrowthAt& at) { return has_it(at) ? std::abs(at.z) : HUGE_VAL; });
  };
  const auto grows = [](const GrowthAt& at) { return at.factor > largest_stable_growth; };
  const auto is_unsolved = [](const GrowthAt& at) { return std::isnan(at.factor); };
  if (const GrowthAt at = nearest(grows); grows(at)) {
    return {name, "no", Verdict::fail,
            fmt::format("A step multiplies a Fourier mode by {:.5g} where dt times its eigenvalue is {}.",
                        at.factor, text_of(at.z))};
  }
  if (const GrowthAt at = nearest(is_unsolved); is_unsolved(at)) {
    return {
        name, "not known", Verdict::inconclusive,
        fmt::format("No Fourier mode grows, but a step cannot be solved where dt times its eigenvalue is {}.",
                    text_of(at.z))};
  }
  return {name, "yes", Verdict::pass,
          fmt::format("No Fourier mode grows, at {} points of the left half-plane.", points.size())};
}

Measurement l_stability(const Measurement& a_stable, double stiff_growth) {
  constexpr double damped = 0.05;
  const Verdict verdict = std::max(*a_stable.verdict, stiff_growth > damped ? Verdict::fail : Verdict::pass);
  return {"L-stable",
          verdict == Verdict::pass   ? "yes"
          : verdict == Verdict::fail ? "no"
                                     : "not known",
          verdict,
          fmt::format("{}A step multiplies a very stiff mode by {:.2g}.",
                      a_stable.verdict == Verdict::fail ? "It is not A-stable. " : "", stiff_growth)};
}

}  // namespace

ProbeResult probe_stability(const Subject& subject) {
  const std::vector<GrowthAt> points = measure(subject);
  const double stiff_growth = points.back().factor;
  const Measurement a_stable = a_stability(points);
  return {.rows = {{a_stable, Property::a_stability},
                   {l_stability(a_stable, stiff_growth), Property::l_stability}},
          .growth = picture_of(points),
          .has_explicit_diffusion = stiff_growth > 2};
}

}  // namespace nsverify
