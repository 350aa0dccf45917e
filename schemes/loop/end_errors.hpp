// The errors that are measured once, at the end and on request: maximum norms, and pictures.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// The problem must have an exact solution. With `of_solution`, these are that solution's own norms.
Values largest_errors(const Space& space, const Problem& problem, const RunSettings& settings,
                      const std::vector<OwnError>& further, const State& last, bool of_solution = false);

/// The length of the velocity's error, and the pressure's error with its sign. In 3D they are of the middle
/// plane in z.
std::map<std::string, Picture> pictures_of_errors(const Space& space, const Problem& problem,
                                                  double viscosity, const State& last);

}  // namespace nsverify
