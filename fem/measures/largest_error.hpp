// Errors in the maximum norm.
#pragma once

#include "fem/space.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify {

/// The largest length of `exact` minus the computed function, on a lattice in each cell that holds the nodes.
/// An empty `exact` is zero. A pressure's difference may have its mean removed first.
double largest_error(const Space& space, FunctionKind kind, const Numbers& computed, const Shape& exact,
                     bool remove_mean = false);

/// The mean over the domain of the exact pressure minus the computed one.
double mean_error(const Space& space, const Numbers& computed, const Shape& exact);

/// The first `count` values of a shape at each point in turn.
Numbers values_at(const Shape& shape, const std::vector<Point>& points, int dimension, int count);

}  // namespace nsverify
