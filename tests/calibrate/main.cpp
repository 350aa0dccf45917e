// The calibration on real solves; scripts/calibrate runs it. The table goes to standard output.
#include <algorithm>
#include <map>

#include "harness/model/serialise.hpp"
#include "harness/support/expression.hpp"
#include "harness/support/text_file.hpp"
#include "tests/defects/trial.hpp"

namespace nsverify::test {
namespace {

constexpr int most_trials = 100'000;

struct Tally {
  std::map<Verdict, int> runs;
  int all_runs = 0;
  int checks = 0;
  int inconclusive_checks = 0;
  int passed_in_time = 0;
};

class Calibration {
 public:
  Calibration(std::filesystem::path folder, double seconds) : folder_(std::move(folder)), seconds_(seconds) {
    create_directories(folder_);
  }

  void add(const Trial& trial, bool is_right) {
    const Outcome outcome = run(trial, 0);
    const Verdict verdict = overall_verdict(outcome);
    const bool goes_on = is_right && verdict == Verdict::inconclusive && seconds_ > 0;
    const Verdict in_time = goes_on ? overall_verdict(run(trial, seconds_)) : verdict;
    fmt::print(stderr, "{}, {}: {}, then {}\n", trial.name, trial.family, to_string(verdict),
               to_string(in_time));
    right_ones_failed_ += is_right && in_time == Verdict::fail ? 1 : 0;

    const std::string truth = is_right ? "right" : "wrong";
    const std::string path = trial.in_time ? ", in time alone" : ", in space and time";
    for (const auto& row : {truth, truth + path, truth + ": " + trial.family}) {
      Tally& tally = tallies_[row];
      ++tally.runs[verdict];
      ++tally.all_runs;
      tally.checks += static_cast<int>(outcome.checks.size());
      tally.inconclusive_checks +=
          static_cast<int>(std::ranges::count(outcome.checks, Verdict::inconclusive, &Check::verdict));
      tally.passed_in_time += in_time == Verdict::pass ? 1 : 0;
    }
  }

  void print() {
    const auto timed = [&](const std::string& cell) { return seconds_ > 0 ? cell + "|" : ""; };
    fmt::print("| schemes | runs | pass | inconclusive | fail | checks inconclusive |{}\n",
               timed(fmt::format(" pass within {:g} s ", seconds_)));
    fmt::print("|:--|--:|--:|--:|--:|--:|{}\n", timed("--:"));
    for (auto& [name, tally] : tallies_) {
      fmt::print("| {} | {} | {} | {} | {} | {:.0f}% |{}\n", name, tally.all_runs, tally.runs[Verdict::pass],
                 tally.runs[Verdict::inconclusive], tally.runs[Verdict::fail],
                 100.0 * tally.inconclusive_checks / std::max(tally.checks, 1),
                 timed(name.starts_with("right")
                           ? fmt::format(" {:.0f}% ", 100.0 * tally.passed_in_time / tally.all_runs)
                           : " "));
    }
  }

  bool has_wrong_verdict() { return right_ones_failed_ > 0 || tallies_["wrong"].runs[Verdict::pass] > 0; }

 private:
  Outcome run(const Trial& trial, double seconds) const {
    // The audit changes no verdict.
    Outcome outcome = outcome_of(trial, folder_, {.until_conclusive = seconds, .audits_failures = false});
    const auto folder = folder_ / (seconds > 0 ? trial.name + "-longer" : trial.name);
    create_directories(folder);
    write_file_atomically(folder / "run.json", outcome_to_json(outcome));
    return outcome;
  }

  std::filesystem::path folder_;
  double seconds_;
  std::map<std::string, Tally> tallies_;
  int right_ones_failed_ = 0;
};

int calibrate(const Strings& arguments) {
  if (arguments.size() != 5) refuse("expected FOLDER SEED RIGHT_RUNS WRONG_RUNS SECONDS");
  const unsigned seed = read_count(arguments[1], most_trials);
  const int right_runs = read_count(arguments[2], most_trials);
  const int wrong_runs = read_count(arguments[3], most_trials);
  Calibration calibration(arguments[0], read_number(arguments[4], Range::non_negative));
  for (int i = 0; i < right_runs; ++i) calibration.add(right_trial(seed, i), true);
  for (int i = 0; i < wrong_runs; ++i) calibration.add(wrong_trial(seed, i), false);
  calibration.print();
  return calibration.has_wrong_verdict() ? 1 : 0;
}

}  // namespace
}  // namespace nsverify::test

int main(int count, char** words) {
  try {
    return nsverify::test::calibrate({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "calibrate: %s\n", error.what());
    return 2;
  }
}
