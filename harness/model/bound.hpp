// Error bounds in h and dt, and the orders that follow from them.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace nsverify {

/// h^a dt^b. An inverse estimate makes a negative.
struct Term {
  double h = 0;
  double dt = 0;

  bool operator==(const Term&) const = default;
};

/// What a bound rests on, from the firmest: a theorem on this scheme and norm, a standard argument from one,
/// or our assumption.
enum class Footing { proved, standard, assumed, unstated };

/// An error bound: a sum of terms, and the theorem that gives it.
struct Bound {
  std::vector<Term> terms{};
  std::string source{};
  Footing footing = Footing::unstated;

  /// Returns this bound with a footing no firmer than `at_best`. The remark is added to the source.
  Bound weakened(Footing at_best, const std::string& remark) const;
};

/// The key is the name of the quantity.
using Bounds = std::map<std::string, Bound>;

/// How h and dt shrink along a ladder: h ~ s^h and dt ~ s^dt in its size s. Zero means held fixed.
struct Path {
  double h = 1;
  double dt = 0;

  double order_of(const Term& term) const { return term.h * h + term.dt * dt; }
  bool in_time() const { return h == 0; }
  bool holds_one_fixed() const { return h == 0 || dt == 0; }
  const char* size_name() const { return in_time() ? "dt" : "h"; }
};

/// The order of the slowest term that shrinks along the path. Terms of a parameter that is held fixed are a
/// floor. 0 if another does not shrink.
double expected_order(const Bound& bound, const Path& path);

/// "h^2 + h dt + dt^2".
std::string to_string(const Bound& bound);

/// "proved", "standard argument" or "assumed"; empty if it is not stated.
std::string to_string(Footing footing);

}  // namespace nsverify
