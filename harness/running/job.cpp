#include "harness/running/job.hpp"

#include <algorithm>

#include "harness/model/serialise.hpp"
#include "harness/support/machine.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {
namespace {

constexpr double seconds_between_reports = 0.1;
constexpr double seconds_between_checkpoints = 3;
constexpr double share_spent_on_checkpoints = 0.02;

// A checkpoint is this, and then the engine's bytes.
struct Position {
  double seconds = 0;
  double share = 0;
  long step = 0;
};

class Performance {
 public:
  Performance(const Job& job, const Store& store, Progress& progress)
      : job_(job), store_(store), progress_(progress) {}

  RunResult compute() {
    return job_.compute({[this](double share, int step) { advance(share, step); }, resume(),
                         [this] { return wants_checkpoint(); },
                         [this](const std::string& state) { keep(state); }, store_.parts_folder(job_.key)});
  }

  double seconds() const { return start_.seconds + clock_.seconds(); }

 private:
  std::string resume() {
    std::string bytes = store_.load(Store::Kind::checkpoint, job_.key).value_or("");
    if (bytes.size() < sizeof start_) return "";
    bytes.copy(reinterpret_cast<char*>(&start_), sizeof start_);
    progress_.resumed(job_, static_cast<int>(start_.step));
    return std::move(bytes.erase(0, sizeof start_));
  }

  void advance(double share, int step) {
    now_ = {seconds(), share, step};
    if (clock_.seconds() < next_report_) return;
    next_report_ = clock_.seconds() + seconds_between_reports;
    progress_.advanced(job_, (share - start_.share) / (1 - start_.share), step);
  }

  bool wants_checkpoint() const { return can_save_ && clock_.seconds() >= next_checkpoint_; }

  void keep(const std::string& state) {
    can_save_ = store_.save(Store::Kind::checkpoint, job_.key,
                            std::string(reinterpret_cast<const char*>(&now_), sizeof now_) + state);
    const double took = seconds() - now_.seconds;
    next_checkpoint_ =
        clock_.seconds() + std::max(seconds_between_checkpoints, took / share_spent_on_checkpoints);
  }

  const Job& job_;
  const Store& store_;
  Progress& progress_;
  Stopwatch clock_;
  Position start_;
  Position now_;
  double next_report_ = seconds_between_reports;
  double next_checkpoint_ = seconds_between_checkpoints;
  bool can_save_ = true;
};

}  // namespace

RunResult perform(const Job& job, const Store& store, Progress& progress) {
  reset_peak_memory();
  try {
    Performance performance(job, store, progress);
    RunResult result = performance.compute();
    if (!result.mistake.empty()) return result;
    result.values["seconds"] = performance.seconds();
    result.values["peak_memory"] = peak_memory() / 1e6;
    if (store.save(Store::Kind::result, job.key, result_to_bytes(result)))
      store.remove(Store::Kind::checkpoint, job.key);
    return result;
  } catch (const Breakdown& breakdown) {
    return {.breakdown = breakdown.what() + (breakdown.detail().empty() ? "" : ": " + breakdown.detail()),
            .cause = breakdown.cause()};
  } catch (const std::bad_alloc&) {
    return {.breakdown = "ran out of memory", .cause = BreakdownCause::machine};
  } catch (const std::exception& error) {
    return {.breakdown = std::string("stopped: ") + error.what()};
  }
}

}  // namespace nsverify
