// How near the solver's kernels come to the memory's bandwidth, on data far larger than the cache.
#include "benchmarks/workload.hpp"
#include "fem/assembly/tables.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::benchmarks {
namespace {

using detail::ScalarSolver;

template <class Kernel>
void time_bytes(benchmark::State& state, double bytes, const Kernel& kernel) {
  detail::use_threads(static_cast<int>(state.range(1)));
  while (state.KeepRunning()) kernel();
  state.SetBytesProcessed(static_cast<long>(bytes) * state.iterations());
  detail::use_threads(1);
}

Space space_of(const benchmark::State& state) {
  return Workload{2, static_cast<int>(state.range(0))}.space();
}

// It only reads, as the kernels mostly do.
void read_memory(benchmark::State& state) {
  const Numbers a(200 * state.range(0) * state.range(0), 1.0);
  const Numbers b(a.size(), 2.0);
  time_bytes(state, 16.0 * static_cast<double>(a.size()),
             [&] { benchmark::DoNotOptimize(inner_product(a, b, a.size())); });
}

void sparse_product(benchmark::State& state) {
  const Space space = space_of(state);
  const detail::ScalarSpace& scalars = space.tables().velocity;
  const Numbers x = irregular_numbers(2 * scalars.integrals.size());
  Numbers y = x;
  time_bytes(state, static_cast<double>(12 * scalars.mass.size() + 18 * x.size()),
             [&] { multiply(*scalars.pattern, scalars.stiffness, x.data(), y.data(), 2); });
}

template <ScalarSolver::Method method>
void triangular_solves(benchmark::State& state) {
  const Space space = space_of(state);
  const detail::ScalarSpace& scalars = space.tables().velocity;
  const auto factors = ScalarSolver::make(scalars.layout(), method);
  const Operator form =
      2.0 * static_cast<double>(state.range(0)) * space.mass() + Workload::viscosity * space.stiffness();
  factors->set(*scalars.pattern, form.values);
  const Numbers rhs = irregular_numbers(2 * scalars.integrals.size());
  Numbers x = rhs;
  time_bytes(state, factors->factor_bytes() + 16.0 * static_cast<double>(x.size()),
             [&] { factors->solve(rhs.data(), x.data(), 2); });
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [name, run] :
       {std::pair{"memory", &read_memory},
        {"product", &sparse_product},
        {"incomplete_factors", &triangular_solves<ScalarSolver::Method::incomplete_lu>},
        {"complete_factors", &triangular_solves<ScalarSolver::Method::definite>}}) {
    benchmark::RegisterBenchmark(fmt::format("bandwidth/{}", name).c_str(), run)
        ->ArgNames({"cells", "threads"})
        ->ArgsProduct({{4, 256}, {1, 2}})
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  }
  return true;
}();

}  // namespace
}  // namespace nsverify::benchmarks
