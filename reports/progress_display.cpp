#include "reports/progress_display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

constexpr int bar_width = 20;
constexpr std::chrono::seconds log_interval{20};
constexpr std::string_view clear_line = "\r\x1b[K";

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// Progress that cannot be shown is no reason to stop.
void show(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void show_line(const std::string& text) {
  show(fmt::format("{}{}\n", isatty(STDERR_FILENO) != 0 ? clear_line : "", printable(text)));
}

}  // namespace

void show_warning(const std::string& text) {
  show_line("nsverify: warning: " + text);
}

ProgressDisplay::ProgressDisplay(Forecast* forecast)
    : forecast_(forecast), terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressDisplay::~ProgressDisplay() {
  if (forecast_ != nullptr && added_ > 0) forecast_->book(share_done() * forecast_work_, elapsed());
}

double ProgressDisplay::elapsed() const {
  return std::chrono::duration<double>(Clock::now() - started_).count();
}

void ProgressDisplay::found_stored(std::size_t stored, std::size_t runs) {
  show_line(fmt::format("Reusing {} of {} from the store; {} to compute. --fresh computes all.", stored,
                        counted(runs, "run"), runs - stored));
}

void ProgressDisplay::resumed(const Job& job, int step) {
  show_line(fmt::format("{}: resuming from the checkpoint at step {}", job.label, step));
}

void ProgressDisplay::added(const Job& job) {
  if (added_++ == 0) started_ = Clock::now();  // the loading of libraries tells nothing of the pace
  total_work_ += job.cost.work;
  forecast_work_ += work_of(job.cost);
}

double ProgressDisplay::share_done() const {
  double done = finished_work_;
  for (const auto& [job, work] : running_work_) done += work;
  return total_work_ > 0 ? std::min(1.0, done / total_work_) : 0;
}

std::string ProgressDisplay::time_left() const {
  const double share = share_done();
  if (share <= 0) return "starting";
  const double left = elapsed() * (1 - share) / share;
  const double later =
      forecast_ != nullptr ? forecast_->seconds_for_later(share * forecast_work_, elapsed()) : 0;
  return fmt::format("about {} left{}", duration_text(left),
                     later > 0 ? fmt::format(", {} in all", duration_text(left + later)) : "");
}

void ProgressDisplay::advanced(const Job& job, double share, int step) {
  running_work_[&job] = share * job.cost.work;
  const std::string status =
      fmt::format("{:3.0f}%, {}: step {} of {}", 100 * share_done(), time_left(), step, printable(job.label));
  if (terminal_) {
    const std::string filled(static_cast<std::size_t>(share_done() * bar_width), '#');
    show(clear_line);
    show(fmt::format("[{:-<{}}] {}", filled, bar_width, status).substr(0, terminal_width() - 1));
  } else if (Clock::now() - last_line_ >= log_interval) {
    last_line_ = Clock::now();
    show(status + "\n");
  }
}

void ProgressDisplay::finished(const Job& job, const RunResult& result) {
  running_work_.erase(&job);
  finished_work_ += job.cost.work;
  ++finished_;
  last_line_ = Clock::now();
  if (terminal_) show(clear_line);
  if (terminal_ && result.finished()) return;
  const std::string how = result.finished() ? duration_text(result.values.at("seconds")) : result.breakdown;
  show(fmt::format("[{}/{}] {}: {}{}\n", finished_, added_, printable(job.label), printable(how),
                   finished_ < added_ ? "; " + time_left() : ""));
}

}  // namespace nsverify
