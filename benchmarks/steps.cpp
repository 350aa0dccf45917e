// A whole step of every scheme, with all its measurements: the mean of steps 11 to 40 of a run.
#include "benchmarks/workload.hpp"
#include "harness/support/stopwatch.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/loop/flow_engine.hpp"

namespace nsverify::benchmarks {
namespace {

constexpr int first_steps = 10;
constexpr int timed_steps = 30;

long step(benchmark::State& state, const Workload& workload, const std::string& scheme) {
  const auto made = Schemes::make(scheme).object;
  const std::string equations = made->system_of_equations();
  const Case setup{scheme,
                   "",
                   workload.problem() + (equations == navier_stokes ? "" : ":equations=" + equations),
                   made->elements().front(),
                   "auto",
                   Workload::viscosity};
  // Explicit convection needs shorter steps than the solves' benchmark takes.
  const RunSettings settings{setup, workload.cells, first_steps + timed_steps,
                             (first_steps + timed_steps) * workload.dt() / 10};
  RunResult result;
  while (state.KeepRunning()) {
    Stopwatch clock;
    result = FlowEngine().run(settings, {[&](double /*share*/, int number) {
                                if (number == first_steps) clock = {};
                              }});
    if (!result.finished()) throw Breakdown(result.breakdown);
    state.SetIterationTime(clock.seconds() / timed_steps);
  }
  return result.dofs;
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& scheme : Schemes::entries()) {
    for (int dimension = 2; dimension <= Schemes::make(scheme.name).object->max_dimension(); ++dimension) {
      register_benchmark(
          "step/" + scheme.name, dimension,
          [name = scheme.name](auto& state, const Workload& workload) { return step(state, workload, name); },
          true);
    }
  }
  return true;
}();

}  // namespace
}  // namespace nsverify::benchmarks
