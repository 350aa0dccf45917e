#include "reports/plots/guide_labels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace nsverify {
namespace {

double distance_to(Spot spot, const Trace& trace) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const Spot from = trace[i];
    const Spot to = trace[std::min(i + 1, trace.size() - 1)];
    const Spot way{to.x - from.x, to.y - from.y};
    const double along =
        ((spot.x - from.x) * way.x + (spot.y - from.y) * way.y) / (way.x * way.x + way.y * way.y + 1e-12);
    const double share = std::clamp(along, 0.0, 1.0);
    least = std::min(least, std::hypot(from.x + share * way.x - spot.x, from.y + share * way.y - spot.y));
  }
  return least;
}

}  // namespace

GuideLabel place_guide_label(const Trace& guide, double length, Spot lower_left, Spot upper_right,
                             std::vector<Trace>& obstacles) {
  constexpr double offset = 6.5;
  constexpr double enough = offset - 0.1;  // its own guide is no farther
  const auto [from, to] = std::minmax(guide.front(), guide.back(), [](const Spot& a, const Spot& b) {
    return std::pair(a.x, a.y) < std::pair(b.x, b.y);
  });
  const double angle = std::atan2(to.y - from.y, to.x - from.x);
  Trace best;
  double most_room = -std::numeric_limits<double>::infinity();
  for (const double side : {-offset, offset}) {
    for (const double share : {0.5, 0.62, 0.38, 0.74, 0.26, 0.86, 0.14}) {
      Trace text;
      double room = enough;
      for (int i = -4; i <= 4; ++i) {
        const Spot spot{
            std::lerp(from.x, to.x, share) + i * length / 8 * std::cos(angle) - side * std::sin(angle),
            std::lerp(from.y, to.y, share) + i * length / 8 * std::sin(angle) + side * std::cos(angle)};
        text.push_back(spot);
        room = std::min({room, spot.x - lower_left.x, upper_right.x - spot.x, spot.y - lower_left.y,
                         upper_right.y - spot.y});
        for (const auto& obstacle : obstacles) room = std::min(room, distance_to(spot, obstacle));
      }
      if (room <= most_room && !best.empty()) continue;
      most_room = room;
      best = text;
    }
  }
  // Its own height is kept clear too.
  for (const double side : {-4, 4}) {
    Trace& edge = obstacles.emplace_back();
    for (const Spot& spot : best)
      edge.push_back({spot.x - side * std::sin(angle), spot.y + side * std::cos(angle)});
  }
  return {best[best.size() / 2], angle * 180 / std::numbers::pi};
}

}  // namespace nsverify
