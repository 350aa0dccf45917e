// Shows how the runs get on.
#pragma once

#include <chrono>
#include <map>
#include <string>

#include "harness/running/forecast.hpp"
#include "harness/running/job.hpp"

namespace nsverify {

/// Progress on standard error: a bar on a terminal; otherwise a line for each finished job, and one now and
/// then during a long one.
class ProgressDisplay : public Progress {
 public:
  /// With a forecast, it also shows the time left over all studies, and books its work there when it ends.
  explicit ProgressDisplay(Forecast* forecast = nullptr);
  ~ProgressDisplay() override;

  void found_stored(std::size_t stored, std::size_t runs) override;
  void added(const Job& job) override;
  void resumed(const Job& job, int step) override;
  void advanced(const Job& job, double share, int step) override;
  void finished(const Job& job, const RunResult& result) override;

 private:
  using Clock = std::chrono::steady_clock;

  double share_done() const;
  std::string time_left() const;
  double elapsed() const;

  Forecast* forecast_;
  bool terminal_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_line_ = started_;
  int added_ = 0;
  int finished_ = 0;
  double total_work_ = 0;
  double finished_work_ = 0;
  double forecast_work_ = 0;  // of all jobs, as the forecast counts it
  std::map<const Job*, double> running_work_;
};

/// On a line of its own on standard error, also while a bar is shown.
void show_warning(const std::string& text);

}  // namespace nsverify
