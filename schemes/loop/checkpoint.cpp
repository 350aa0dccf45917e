#include "schemes/loop/checkpoint.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/deque.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "fem/basics/ranks.hpp"
#include "harness/model/serialise.hpp"

namespace nsverify {

template <class Archive, class Tag>
void serialize(Archive& archive, Coefficients<Tag>& function) {
  archive(function.values);
}

template <class Archive>
void serialize(Archive& archive, Flow& flow) {
  archive(flow.velocity, flow.pressure);
}

template <class Archive>
void serialize(Archive& archive, TimeLevel& level) {
  archive(level.time, level.weight);
}

template <class Archive>
void serialize(Archive& archive, State& state) {
  archive(state.flow, state.pressure_time, state.artificial_dissipation, state.predictor, state.time,
          state.kept, state.next_dt, state.fields, state.members);
}

template <class Archive>
void save(Archive& archive, const RunResult& result) {
  archive(result_to_bytes(result));
}

template <class Archive>
void load(Archive& archive, RunResult& result) {
  std::string bytes;
  archive(bytes);
  result = result_from_bytes(bytes);
}

int steps_between_restarts(const Space& space) {
  return static_cast<int>(space.dimension() == 2 ? std::max(100L, 10'000'000 / space.dofs())
                                                 : std::max(25L, 1'000'000 / space.dofs()));
}

std::string to_checkpoint(const Space& /*space*/, const LoopState& state) {
  std::ostringstream bytes;
  // The step comes first, for `resume`.
  cereal::BinaryOutputArchive{bytes}(state.steps_done, state.recorder, state.guard,
                                     static_cast<const std::deque<State>&>(state.history));
  return std::move(bytes).str();
}

void from_checkpoint(const Space& /*space*/, const std::string& bytes, LoopState& state) {
  std::istringstream stream(bytes);
  cereal::BinaryInputArchive{stream}(state.steps_done, state.recorder, state.guard,
                                     static_cast<std::deque<State>&>(state.history));
}

Checkpoints::Checkpoints(const Space& space, const RunHooks& hooks)
    : space_(space),
      hooks_(hooks),
      parts_(from_first_rank(hooks.parts_folder), "", false,
             [](const std::string& warning) { fmt::print(stderr, "nsverify: warning: {}\n", warning); }) {}

std::string Checkpoints::key_of_part(int step) const {
  return fmt::format("rank {} at step {}", this_rank(), step);
}

bool Checkpoints::resume(LoopState& state) {
  const std::string step = from_first_rank(hooks_.checkpoint.substr(0, sizeof kept_step_));
  if (step.empty()) return false;
  step.copy(reinterpret_cast<char*>(&kept_step_), sizeof kept_step_);
  const auto part =
      is_first_rank() ? hooks_.checkpoint : parts_.load(Store::Kind::checkpoint, key_of_part(kept_step_));
  if (!part)
    fmt::print(stderr, "nsverify: warning: rank {} has no part of the checkpoint, so the run starts anew\n",
               this_rank());
  if (!on_all_ranks(part.has_value())) return false;
  from_checkpoint(space_, *part, state);
  return true;
}

void Checkpoints::keep_if_wanted(const LoopState& state) {
  if (!from_first_rank(hooks_.wants_checkpoint())) return;
  // The first rank's part makes the checkpoint count, so it comes last, and the old parts stay until then.
  const std::string part = to_checkpoint(space_, state);
  if (!on_all_ranks(is_first_rank() ||
                    parts_.save(Store::Kind::checkpoint, key_of_part(state.steps_done), part)))
    return;
  if (is_first_rank()) hooks_.keep_checkpoint(part);
  on_all_ranks(true);
  if (kept_step_ != state.steps_done) parts_.remove(Store::Kind::checkpoint, key_of_part(kept_step_));
  kept_step_ = state.steps_done;
}

}  // namespace nsverify
