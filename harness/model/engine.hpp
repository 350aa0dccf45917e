// What the harness asks of whatever computes runs.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/model/bound.hpp"
#include "harness/model/probe.hpp"
#include "harness/model/property.hpp"
#include "harness/model/quantity.hpp"
#include "harness/model/run.hpp"
#include "harness/model/settings.hpp"
#include "harness/support/parameters.hpp"

namespace nsverify {

/// Says what a problem's errors are measured against.
enum class ErrorSource { exact_solution, successive_levels, reference_scheme, none };

/// Whether a solution is smooth enough for the error bounds.
enum class Smoothness { smooth, unknown, rough };

/// The place of a default `dt` that no problem file gives.
constexpr const char* place_of_default_step = "the default dt";

struct ProblemFacts {
  std::string label{};
  ErrorSource errors = ErrorSource::exact_solution;
  Smoothness smoothness = Smoothness::smooth;
  Settings defaults{};  ///< cells, dt, end_time, viscosity
  std::vector<Parameter> parameters{};
  double mesh_size = 0;          ///< as in `RunSettings`
  bool steady = false;           ///< whether a run ends once the flow stands still
  std::vector<double> sides{};   ///< the lengths of a box; empty on a mesh file
  bool needs_q_element = false;  ///< whether its mesh file is of quadrilaterals or hexahedra
  std::string equations{};       ///< as in `Case`
  MeasuredFields fields{};       ///< of those equations
};

/// dt <= factor h^power
struct CourantCondition {
  double factor = 1;
  double power = 1;
};

struct SchemeFacts {
  Strings elements{};  ///< the first is the default
  std::vector<Parameter> parameters{};
  std::vector<OwnQuantity> quantities{};
  bool chooses_steps = false;
  std::set<Property> claims{};
  std::string equations{};  ///< the name of the system that it solves; empty for Navier-Stokes
  MeasuredFields fields{};  ///< of its own errors
  bool steady_state_depends_on_dt = true;
};

struct SolverFacts {
  std::vector<Parameter> parameters{};
  std::string conditions{};  ///< what its iteration counts mean, if it has any
};

struct Cost {
  double bytes = 0;
  double work = 0;             ///< compares the runs of one ladder; further runs are rationed by it
  double divisible_bytes = 0;  ///< the part that several ranks share out
  double usual_seconds = 0;    ///< on one core of a usual machine, for forecasts; 0 if that is not known
};

/// How a run tells its progress and keeps checkpoints. The defaults do nothing.
struct RunHooks {
  std::function<void(double share, int step)> advanced = [](double, int) {};
  std::string checkpoint{};  ///< to go on from, if not empty
  std::function<bool()> wants_checkpoint = [] { return false; };
  std::function<void(const std::string&)> keep_checkpoint = [](const std::string&) {};
  std::string parts_folder{};  ///< for the other ranks' parts of a checkpoint; it is removed with that
};

/// What computes runs. All but `load_libraries`, `run` and `distance` are quick.
class RunSource {
 public:
  virtual ~RunSource() = default;

  /// Estimates the level's cost. Throws InputError if it is not possible.
  virtual Cost cost(const RunSettings& settings) const = 0;

  /// Changes with all that decides a run and is not in its settings, such as the content of files.
  virtual std::string identity(const RunSettings& settings) const = 0;

  /// Whether it can compute in child processes, and so several runs at once.
  virtual bool can_fork() const { return true; }

  /// Names a run's case while it is computed.
  virtual std::string label(const Case& setup) const {
    return fmt::format("{}{}, nu = {:g}", setup.scheme, setup.solver == "auto" ? "" : ", " + setup.solver,
                       setup.viscosity);
  }

  /// Called only for a run that is about to be computed, so that the processes forked next share what it
  /// loads.
  virtual void load_libraries(const RunSettings& /*settings*/) const {}

  virtual RunResult run(const RunSettings& settings, const RunHooks& hooks) const = 0;

  /// The error quantities of `run`, with the frames of `reference` in place of the exact solution.
  virtual Values distance(const Run& /*run*/, const Run& /*reference*/) const { return {}; }

  /// The libraries that it computes with, and their versions.
  virtual std::map<std::string, std::string> libraries() const { return {}; }

  /// Starts what cannot be shared across a fork, such as MPI, in the process that is about to compute. If the
  /// process dies in here, the machine is at fault and not the run.
  virtual void start_process() const {}

  /// The same run on an element of high degree and a coarser mesh, where a smooth solution's error in space
  /// is far smaller. Empty if the scheme or the mesh takes none.
  virtual std::optional<RunSettings> on_richer_element(const RunSettings& /*settings*/) const {
    return std::nullopt;
  }

  /// Whether it knows the code of its schemes, and so can put them to the audit's probes.
  virtual bool can_audit() const { return false; }

  /// One probe of the case's scheme, whose `ProbeResult` is the result's `record`. Of the case, only the
  /// scheme, the conventions and any element count.
  virtual RunResult probe(const Case& /*setup*/, Probe /*probe*/) const { return {}; }
};

/// A source that knows schemes, problems and solvers by name, so that a study can be planned. It throws
/// InputError on bad input.
class Engine : public RunSource {
 public:
  virtual ProblemFacts problem(const std::string& source) const = 0;
  virtual SchemeFacts scheme(const std::string& choice) const = 0;
  virtual SolverFacts solver(const std::string& choice) const = 0;
  virtual Bounds bounds(const Case& setup) const = 0;

  /// Checks the problem's data at the run's viscosity and times.
  virtual void check_data(const RunSettings& settings) const = 0;

  /// A time step that is known to be stable, for a scheme with a limit.
  virtual std::optional<CourantCondition> advised_step(const RunSettings& /*settings*/) const {
    return std::nullopt;
  }

  /// The largest speed in the problem's data.
  virtual double speed(const RunSettings& /*settings*/) const { return 1; }

  /// A sentence on what the problem's solution cannot test, or nothing.
  virtual std::string blind_spots(const RunSettings& /*settings*/) const { return ""; }

  /// A sentence on whether the problem's exact solution needs a forcing, or nothing.
  virtual std::string forcing_statement(const RunSettings& /*settings*/) const { return ""; }

  /// Whether the element represents the exact velocity and pressure on any mesh.
  virtual bool has_discrete_solution(const Case& /*setup*/) const { return false; }

  /// A sentence if the start `auto` is not the scheme's usual one on this problem, or nothing.
  virtual std::string start_notice(const Case& /*setup*/) const { return ""; }

  /// A time by which a steady problem's flow should stand still. It is 0 if the data do not tell.
  virtual double settling_time(const Case& /*setup*/) const { return 0; }
};

}  // namespace nsverify
