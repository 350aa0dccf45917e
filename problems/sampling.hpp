// Places and times at which a problem's data are tried before any computing.
#pragma once

#include <vector>

#include "problems/problem.hpp"

namespace nsverify {

struct Event {
  Point point{};
  double time = 0;
  Point area{};  ///< on a boundary: the outward normal, as long as the area that the point stands for
};
using Events = std::vector<Event>;

/// Spread over the domain and the time, without any symmetry.
Events interior_events(const Problem& problem, double end_time);

/// Moves the events on to a side of the problem's box.
Events on_side_of_box(Events events, const Box& box, int side);

/// The same on a boundary. They lie where refinement takes it: on its sphere, or else on the mesh's own
/// faces.
Events boundary_events(const Problem& problem, int side, double end_time);

/// A fine midpoint rule on a boundary.
Events boundary_rule(const Problem& problem, int side);

/// The largest magnitude of any of the formulas, where they are finite.
double largest_finite(const Formulas& formulas, double viscosity, const Events& events);

/// The largest difference between two finite values of one formula.
double largest_spread(const Formulas& formulas, double viscosity, const Events& events);

/// Whether its faces are curved, or so many that they stand for a curve.
bool is_curved(const Problem& problem, int side);

/// The axis that a side is perpendicular to everywhere, or -1.
int normal_axis(const Problem& problem, int side);

/// The domain is the one that is computed on, with its curved edges.
bool domain_contains(const Problem& problem, const Point& point);

}  // namespace nsverify
