// The flow solver as the harness sees it.
#pragma once

#include <map>
#include <set>
#include <tuple>

#include "harness/model/engine.hpp"
#include "problems/problem.hpp"

namespace nsverify {

/// The engine of the registered schemes and solvers.
class FlowEngine : public Engine {
 public:
  ProblemFacts problem(const std::string& source) const override;
  SchemeFacts scheme(const std::string& choice) const override;
  SolverFacts solver(const std::string& choice) const override;
  Bounds bounds(const Case& setup) const override;
  void check_data(const RunSettings& settings) const override;
  std::optional<CourantCondition> advised_step(const RunSettings& settings) const override;
  Cost cost(const RunSettings& settings) const override;
  std::string blind_spots(const RunSettings& settings) const override;
  std::string forcing_statement(const RunSettings& settings) const override;
  bool has_discrete_solution(const Case& setup) const override;
  std::string start_notice(const Case& setup) const override;
  double settling_time(const Case& setup) const override;
  std::string identity(const RunSettings& settings) const override;
  double speed(const RunSettings& settings) const override;
  void load_libraries(const RunSettings& settings) const override;
  void start_process() const override;
  RunResult run(const RunSettings& settings, const RunHooks& hooks) const override;
  Values distance(const Run& run, const Run& reference) const override;
  std::map<std::string, std::string> libraries() const override;
  std::optional<RunSettings> on_richer_element(const RunSettings& settings) const override;
  bool can_audit() const override { return can_fork(); }  // its meshes are too small to share out
  RunResult probe(const Case& setup, Probe probe) const override;

 private:
  // Each file is read once, so that editing it cannot change a study that is under way.
  const Problem& loaded(const std::string& source) const;

  mutable std::map<std::string, Problem> problems_;
  mutable std::set<std::tuple<std::string, double, double>> validated_;
  mutable std::map<std::tuple<std::string, double, double, int>, std::string> blind_spots_;
};

}  // namespace nsverify
