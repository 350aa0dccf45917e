#include "problems/problem.hpp"

#include <algorithm>

namespace nsverify {

bool Problem::has_outflow() const {
  return std::any_of(boundaries.begin(), boundaries.end(),
                     [](const Boundary& boundary) { return boundary.type == Boundary::Type::outflow; });
}

Formulas derive_forcing(const Solution& solution, const Formulas& advection) {
  const Formulas& u = solution.velocity;
  const int dimension = static_cast<int>(u.size());
  const Formula nu = Formula::variables(dimension).at("nu");
  Formulas forcing;
  for (int i = 0; i < dimension; ++i) {
    Formula f = u[i].time_derivative() + solution.pressure.derivative(i);
    for (int j = 0; j < dimension; ++j) {
      const Formula slope = u[i].derivative(j);
      f = f + (advection.empty() ? u : advection)[j] * slope - nu * slope.derivative(j);
    }
    forcing.push_back(f);
  }
  return forcing;
}

}  // namespace nsverify
