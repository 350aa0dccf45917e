// The settings and the result of one run.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/model/conventions.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {

/// What stays the same along a ladder. Names are as the user gave them.
struct Case {
  std::string scheme{};
  std::string problem{};
  std::string problem_source{};  ///< `NAME[:key=value,...]`, or the same with a file's path
  std::string element{};
  std::string solver = "auto";
  double viscosity = 0;
  Conventions conventions{};  ///< `problem` ends with those that are not the default
  std::string equations{};    ///< the name or file of a system with further fields; empty for Navier-Stokes

  bool operator==(const Case&) const = default;
};

/// A side of a box, with the cells that were given for it.
struct SideCells {
  double length = 0;
  int cells = 0;

  bool operator==(const SideCells&) const = default;
};

/// All that decides one run. Of another code's run, the cells or the steps are 0 where they are not known.
struct RunSettings {
  Case setup{};
  int cells = 0;  ///< per unit length of a box, or parts along each edge of a mesh file
  int steps = 0;
  double end_time = 0;
  std::vector<double> frame_times{};  ///< when to keep the solution, to compare it with another level's
  std::set<std::string> extras{};     ///< the quantities to measure that are measured only on request
  double mesh_size = 0;               ///< h of the mesh file itself; 0 on a box
  std::vector<double> picture_times{};
  std::vector<double> vtu_times{};
  int cell_unit = 0;  ///< of a box: its mesh is a refinement of that with so many cells per unit length; or 0
  /// If cells were given along each side. `cells` then counts along the side with the most, and the others
  /// keep their ratios to it.
  std::vector<SideCells> shape{};
  /// Once it is computed, of a scheme that chooses its steps: how many it took. `steps` then only gives the
  /// length of its first try, and `dt` is the mean.
  int chosen_steps = 0;
  std::vector<std::string> samplings{};  ///< the probes and profiles, for `read_sampling_request`

  /// The cells that a `shape` gives an axis, divided by `cells`.
  double share_of(std::size_t axis) const;
  bool wants(const std::string& quantity) const { return extras.contains(quantity); }
  double h() const;
  int steps_taken() const { return chosen_steps > 0 ? chosen_steps : steps; }
  double dt() const { return steps == 0 ? 0 : end_time / steps_taken(); }
  bool operator==(const RunSettings&) const = default;
};

/// The key is the name of the quantity.
using Values = std::map<std::string, double>;

/// One quantity's value at each step.
struct Series {
  std::vector<int> steps{};
  std::vector<double> times{};
  std::vector<double> values{};

  void add(int step, double time, double value) {
    steps.push_back(step);
    times.push_back(time);
    values.push_back(value);
  }
};

/// The solution's coefficients at one time. Only the engine can read them.
struct Frame {
  std::vector<double> velocity{};
  std::vector<double> pressure{};
  std::vector<double> predictor{};
  std::vector<std::vector<double>> fields{};  ///< in the order of `Ladder::fields`
};

/// A scalar field at the centres of a regular grid, row by row from the bottom.
struct Picture {
  std::array<double, 4> extent{};  ///< left, right, bottom, top
  int columns = 0;
  std::vector<double> values{};
};

/// The fields of a flow at one time, by name.
struct Snapshot {
  double time = 0;
  std::map<std::string, Picture> pictures{};
};

/// The relative residuals of one linear solve, from the first guess on.
struct ResidualHistory {
  int step = 0;
  std::vector<double> residuals{};
};

/// One quantity against a coordinate or the time.
struct Profile {
  std::string coordinate{};
  std::vector<double> stations{};  ///< rising
  std::vector<double> values{};
};

/// An array of another code's solution file.
struct MeasuredArray {
  std::string name{};
  int degree = 0;                ///< of its shape functions; 0 for one value in each cell
  std::optional<double> time{};  ///< if it is known, and matters
  int dimension = 0;             ///< of its mesh
  double h = 0;
};

struct RunResult {
  long dofs = 0;
  Values values{};
  std::map<std::string, Series> series{};
  double round_off = 0;     ///< errors below this may be round-off
  double solver_floor = 0;  ///< errors below this may be the solver's
  std::string breakdown{};  ///< why the run ended early; empty if it did not
  std::vector<Frame> frames{};
  std::vector<std::pair<double, double>> spectrum{};  ///< energy by wavenumber, at the end time
  std::map<std::string, Picture> pictures{};
  std::vector<ResidualHistory> residuals{};
  std::vector<Snapshot> snapshots{};
  std::vector<std::pair<double, std::string>> vtu_files{};  ///< the text, after its time
  Values floor_factors{};  ///< on the two floors, for the quantities that have other units than u_l2
  std::string mistake{};   ///< in the scheme's code, which makes it no result at all
  BreakdownCause cause = BreakdownCause::other;  ///< of the breakdown
  /// By quantity: a sentence on why its value may not be what its name says, such as the last sample of a
  /// history that has not settled. Such a value is shown, but neither passes nor is extrapolated.
  std::map<std::string, std::string> doubts{};
  std::string record{};  ///< of a probe of the audit, in place of all else; see `probe_result_from`

  // The rest comes mostly from another code's files.
  std::vector<MeasuredArray> arrays{};
  Values rounding_floors{};  ///< by quantity: the error that the file's precision alone can cause
  std::map<std::string, Profile> profiles{};
  std::map<std::string, Profile> histories{};  ///< by column, thinned for a plot
  Values sampling_uncertainties{};             ///< of the statistics of those histories
  std::vector<std::string> readings{};         ///< sentences on how the values were taken

  bool finished() const { return breakdown.empty(); }
  /// A copy without the series, the fields and the floors.
  RunResult summary() const {
    return {.dofs = dofs, .values = values, .breakdown = breakdown, .cause = cause};
  }
  double floor_factor(const std::string& quantity) const {
    return floor_factors.contains(quantity) ? floor_factors.at(quantity) : 1;
  }
};

struct Run {
  RunSettings settings{};
  RunResult result{};
};

}  // namespace nsverify
