#include "benchmarks/workload.hpp"

#include "problems/problem_file.hpp"

namespace nsverify::benchmarks {

Space Workload::space() const {
  return {load_problem(problem()).box, find_element(element), cells};
}

void register_benchmark(const std::string& name, int dimension,
                        const std::function<long(benchmark::State&, Workload)>& measure, bool manual_time) {
  const auto run = [=](benchmark::State& state) {
    try {
      const long unknowns = measure(state, {dimension, static_cast<int>(state.range(0))});
      state.SetComplexityN(unknowns);
      state.counters["unknowns"] = static_cast<double>(unknowns);
      state.counters["unknowns/s"] = {static_cast<double>(unknowns),
                                      benchmark::Counter::kIsIterationInvariantRate};
    } catch (const Breakdown& breakdown) {
      state.SkipWithError(breakdown.what());
    }
  };
  auto* family = benchmark::RegisterBenchmark(fmt::format("{}/{}D", name, dimension).c_str(), run);
  family->ArgName("cells")->Unit(benchmark::kMillisecond)->Complexity();
  manual_time ? family->UseManualTime()->Iterations(1) : family->UseRealTime();
  for (const int cells : dimension == 2 ? std::vector{4, 16, 32, 64} : std::vector{4, 6, 8, 12})
    family->Arg(cells);
}

}  // namespace nsverify::benchmarks
