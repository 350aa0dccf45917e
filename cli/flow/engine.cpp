#include "cli/flow/engine.hpp"

#include "cli/program.hpp"
#include "fem/ranks.hpp"
#include "schemes/loop/parallel_engine.hpp"

namespace nsverify {
namespace {

const Engine* current = nullptr;

int call_with(const Engine& engine, const std::function<int()>& program) {
  current = &engine;
  return program();
}

}  // namespace

int with_engine(const std::function<int()>& program) {
  if (!launched_by_mpi()) return call_with(FlowEngine(), program);
  const ParallelEngine engine;
  if (is_first_rank()) return call_with(engine, program);
  engine.follow();
  return 0;
}

const Engine& the_engine() {
  return *current;
}

}  // namespace nsverify
