// The choices that papers often leave unsaid: the start, the steps, the quadrature, and where sums in time
// begin.
#pragma once

#include <string>
#include <string_view>

#include "harness/model/settings.hpp"

namespace nsverify {

/// How the discrete initial velocity is made. `usual` is the scheme's own way.
enum class Start { usual, stokes, stokes_with_pressure, l2, interpolant };

/// How long the steps are. `usual` is the scheme's own way, which as a rule is equal steps.
enum class Spacing { usual, alternating, random, equal, short_last };

/// A quadrature rule on a cell.
struct CellRule {
  enum class Kind { usual, gauss, trapezoid };
  Kind kind = Kind::usual;
  int count = 0;  ///< along each axis: Gauss's points, or the trapezoid rule's parts
};

/// As the settings of the same names spell them, so that run.json does too.
struct Conventions {
  std::string start = "auto";
  std::string quadrature = "auto";
  std::string error_quadrature = "auto";
  int sums_from = 1;  ///< the first step in the velocity's sums over time
  std::string uneven = "no";
  std::string history = "own";
  bool steady = false;    ///< whether the steady equations are solved, in place of steps to the end time
  bool relative = false;  ///< whether each error is divided by the same norm of the solution

  bool has_uneven_steps() const { return uneven != "no"; }
  bool has_exact_history() const { return history == "exact"; }

  bool operator==(const Conventions&) const = default;
};

/// These throw InputError.
Start read_start(std::string_view text);
Spacing read_spacing(std::string_view text);
CellRule read_cell_rule(std::string_view text);
Conventions conventions_from(const Settings& settings);

/// Lists the conventions that are not the default, as in "start=l2, sums-from=0".
std::string to_string(const Conventions& conventions);

}  // namespace nsverify
