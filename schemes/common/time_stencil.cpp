#include "schemes/common/time_stencil.hpp"

#include <numbers>

namespace nsverify {
namespace {

// Lagrange's polynomial of a node, without the factor of `left_out`.
double lagrange_product(std::span<const double> times, std::size_t node, std::size_t left_out, double at) {
  double product = 1;
  for (std::size_t other = 0; other < times.size(); ++other) {
    if (other != node && other != left_out) product *= (at - times[other]) / (times[node] - times[other]);
  }
  return product;
}

}  // namespace

Numbers weights_of_value(std::span<const double> times, double at) {
  Numbers weights(times.size());
  for (std::size_t node = 0; node < times.size(); ++node)
    weights[node] = lagrange_product(times, node, node, at);
  return weights;
}

Numbers weights_of_slope(std::span<const double> times, double at) {
  Numbers weights(times.size());
  for (std::size_t node = 0; node < times.size(); ++node) {
    for (std::size_t other = 0; other < times.size(); ++other) {
      if (other != node)
        weights[node] += lagrange_product(times, node, other, at) / (times[node] - times[other]);
    }
  }
  return weights;
}

// It integrates by Gauss's rule of two points.
Numbers weights_of_integral(std::span<const double> times, double from, double to) {
  const double half = (to - from) / 2;
  Numbers weights(times.size());
  for (const double place : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3})
    add_scaled(weights, half, weights_of_value(times, from + half * (1 + place)));
  return weights;
}

}  // namespace nsverify
