// A sequence of runs that refine one case.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "harness/model/bound.hpp"
#include "harness/model/engine.hpp"
#include "harness/model/origin.hpp"
#include "harness/model/quantity.hpp"
#include "harness/model/run.hpp"
#include "harness/model/verdict.hpp"

namespace nsverify {

/// Stands for an order where the errors should fall faster than any power.
constexpr double exponential_order = std::numeric_limits<double>::infinity();

/// "1.5", or "exponential".
std::string order_text(double order);

/// The order that one quantity should show.
struct Expectation {
  std::string quantity{};
  double order = 0;
  Bound bound{};
  bool from_user = false;
  bool assumes_smoothness = false;  ///< which nothing vouches for
};

/// One value of the setting that a study varies.
struct Sweep {
  std::string scheme{};     ///< without that parameter
  std::string parameter{};  ///< the scheme's or the problem's, or "viscosity" or "dt"
  std::string value{};
  bool is_of_scheme = true;
  std::string beside{};  ///< as in "viscosity = 0.01", if several viscosities are swept in this way
};

/// Data with which a profile is compared.
struct ReferenceCurve {
  std::string quantity{};
  std::string source{};
  Profile profile{};
  std::vector<double> uncertainties{};  ///< absolute, one for each station; empty if they are not stated
};

/// One case at several levels of refinement. Planning fills the settings of its runs; running, their results.
struct Ladder {
  std::size_t part = 0;  ///< of the study
  std::string title{};   ///< of that part
  int group = 0;  ///< ladders of one group differ only in scheme and solver, and are shown side by side
  Path path{};
  std::string refinement{};  ///< "dt = h/2", "16 cells"
  ErrorSource errors = ErrorSource::exact_solution;
  Strings shown{};  ///< the quantities asked for; empty for the usual ones
  std::optional<Sweep> sweep{};
  std::string solver_conditions{};
  std::string may_break_down_because{};
  std::vector<Expectation> expectations{};
  std::string unjudged_because{};
  std::string warning{};  ///< known before any computing
  bool stops_when_steady = false;
  bool foreign = false;  ///< whether another code computes its errors; ask `origin`
  Strings columns{};     ///< the names of those errors
  int added_levels = 0;  ///< to reach a verdict
  std::map<std::string, std::vector<Parameter>> parameters{};  ///< of "scheme", "problem" and "solver"
  std::vector<Run> runs{};                                     ///< coarsest first

  /// The reference scheme on the same levels, if the errors are distances to it.
  std::vector<Run> references{};
  /// Each level's distance to the next finer one, where that was needed.
  std::vector<Values> differences{};
  /// The finest level with another value of the parameter that is held fixed, where that was needed.
  std::optional<Run> floor_probe{};
  /// One more level, which gives a ladder of three its third difference.
  std::optional<Run> extra_level{};

  /// Runs beyond the table's, which a verdict needed.
  std::vector<Run> further_runs{};
  double tolerance = default_tolerance;  ///< on the orders
  std::vector<double> sides{};           ///< of its box
  bool needs_every_value = false;  ///< a program must print each error at each level; a table may have gaps
  std::vector<OwnQuantity> own_quantities{};
  bool chooses_steps = false;
  bool in_tolerance = false;  ///< whether its levels differ in the `tolerance` by which the scheme does that
  Strings functionals{};      ///< values that the study names: another code's, or probes and statistics
  bool in_degree = false;   ///< whether a table's levels differ in the degree, which is then their `element`
  bool rates_only = false;  ///< whether a table's values are each level's rate from the one before
  Strings left_out{};       ///< what a table holds beside its errors and functionals
  bool states_fixed_size = false;   ///< whether a table has a column that shows its h or dt to be held fixed
  std::string forcing_statement{};  ///< whether its exact solution needs a forcing
  bool has_discrete_solution = false;  ///< as `Engine` says; known only for a ladder in time
  bool may_lose_order =
      false;                ///< whether its steps are uneven, and the scheme does not claim its order on such
  Strings notices{};        ///< on orders that it then did not show, which get no verdict
  MeasuredFields fields{};  ///< whose errors are measured beside the velocity's and the pressure's
  double method_order = 0;  ///< of the velocity in L2 along the path, by the scheme's bound; 0 if not known
  bool reads_solution_files = false;
  Strings profiles{};  ///< the quantities that are curves
  std::vector<ReferenceCurve> reference_curves{};
  bool is_free_of_dt = false;  ///< whether it solves steady equations in which the step plays no part
  std::string label{};         ///< the user's name for the scheme, without a swept parameter; may be empty
  std::optional<double> statistics_from{};  ///< the time at which those among the `functionals` start

  const Origin& origin() const {
    if (!foreign) return from_flow_solver;
    if (reads_solution_files) return needs_every_value ? from_files_of_program : from_solution_files;
    return needs_every_value ? from_program : from_table;
  }

  /// All that its runs may have. Their names live as long as it does.
  std::vector<Quantity> quantities() const;

  /// Whether it has an h or a dt that stays the same, and leaves a floor.
  bool holds_one_fixed() const;

  bool all_finished() const;

  /// Whether it is an error that is estimated from the next level, and so has no value on the finest.
  bool estimates(const std::string& quantity) const;

  /// Whether it is no error, but may go to zero with an order: the divergence, or one of the scheme's own.
  bool may_vanish(const std::string& quantity) const;

  /// Whether a program should have given the quantity on that level, and did not.
  bool misses(const Run& run, const std::string& quantity) const;

  bool shows(const Quantity& quantity) const {
    return shown.empty() ? !quantity.on_request : std::count(shown.begin(), shown.end(), quantity.name) > 0;
  }
  const Case& setup() const { return runs.front().settings.setup; }

  /// It leaves out a parameter that changes from level to level.
  std::string scheme_label() const;

  /// Whether every side of the box is refined in the ratios of h.
  bool has_similar_meshes() const;

  /// dt or h. Where the meshes are not similar, the geometric mean of a cell's sides. In the degree p,
  /// 1/(p + 1).
  double size_of(const Run& run) const;
};

/// Each one once.
Strings warnings_of(const std::vector<Ladder>& ladders);
Strings notices_of(const std::vector<Ladder>& ladders);

}  // namespace nsverify
