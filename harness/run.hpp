#pragma once

#include <map>
#include <string>
#include <vector>

namespace nsverify {

/// What stays the same along a ladder. Names are as the user gave them.
struct Case {
  std::string scheme{};
  std::string problem{};
  std::string problem_source{};  ///< `NAME[:key=value,...]`, or the same with a file's path
  std::string element{};
  std::string solver = "auto";
  double viscosity = 0;

  bool operator==(const Case&) const = default;
};

/// All that decides one run.
struct RunSettings {
  Case setup{};
  int cells = 0;
  int steps = 0;
  double end_time = 0;
  std::vector<double> frame_times{};  ///< when to keep the solution, to compare it with another level's

  double h() const { return 1.0 / cells; }
  double dt() const { return end_time / steps; }
  bool operator==(const RunSettings&) const = default;
};

/// By quantity.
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
};

struct RunResult {
  long dofs = 0;
  Values values{};
  std::map<std::string, Series> series{};
  double error_floor = 0;   ///< errors below this may be round-off or the solver's
  std::string breakdown{};  ///< why the run ended early; empty if it did not
  std::vector<Frame> frames{};

  bool finished() const { return breakdown.empty(); }
};

struct Run {
  RunSettings settings{};
  RunResult result{};
};

}  // namespace nsverify
