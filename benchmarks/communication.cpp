// What the ranks' messages cost. Run these under mpirun.
#include "benchmarks/workload.hpp"
#include "fem/assembly/tables.hpp"

namespace nsverify::benchmarks {
namespace {

void sum_of_a_number(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(detail::sum_over(detail::world(), 1.0));
}

void ghost_exchange(benchmark::State& state) {
  const Space space = Workload{3, static_cast<int>(state.range(0))}.space();
  const detail::Layout& layout = space.tables().velocity.layout();
  Velocity u = space.zero().velocity;
  layout.update_ghosts(u.values.data(), 3);
  while (state.KeepRunning()) layout.update_ghosts(u.values.data(), 3);
  state.counters["ghosts"] = 3 * (layout.local() - layout.owned());
}

[[maybe_unused]] const bool registered = [] {
  constexpr int repeats = 1000;  // all ranks must make the same number
  benchmark::RegisterBenchmark("communication/sum", sum_of_a_number)->Iterations(100L * repeats);
  benchmark::RegisterBenchmark("communication/ghosts", ghost_exchange)
      ->ArgName("cells")
      ->Arg(4)
      ->Arg(18)
      ->Iterations(repeats);
  return true;
}();

}  // namespace
}  // namespace nsverify::benchmarks
