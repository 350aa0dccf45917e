#include "harness/running/workers.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <list>
#include <numeric>

#include "harness/model/serialise.hpp"
#include "harness/running/core_share.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/machine.hpp"
#include "harness/support/process.hpp"

namespace nsverify {
namespace {

// A worker writes these to its pipe. The last is followed by the result, up to the end.
struct Message {
  enum class Kind : long { started, resumed, advanced, last };
  Kind kind;
  double share;
  long step;
};

class ProgressPipe : public Progress {
 public:
  explicit ProgressPipe(int pipe) : pipe_(pipe) {}
  void resumed(const Job& /*job*/, int step) override { send({Message::Kind::resumed, 0, step}); }
  void advanced(const Job& /*job*/, double share, int step) override {
    send({Message::Kind::advanced, share, step});
  }
  void send(Message message) const {
    write_all(pipe_, {reinterpret_cast<const char*>(&message), sizeof message});
  }

 private:
  int pipe_;
};

[[noreturn]] void work(const Job& job, const Store& store, int pipe) {
  ProgressPipe progress(pipe);
  job.start();
  progress.send({Message::Kind::started, 0, 0});
  const RunResult result = perform(job, store, progress);
  progress.send({Message::Kind::last, 1, 0});
  // quick_exit runs what the job registered, and none of the parent's exit handlers.
  std::quick_exit(write_all(pipe, result_to_bytes(result)) ? 0 : 1);
}

RunResult machine_fault(std::string what_happened) {
  return {.breakdown = std::move(what_happened), .cause = BreakdownCause::machine};
}

// Says how a worker ended that left no result.
RunResult ending_of(int status) {
  if (!WIFSIGNALED(status))
    return {.breakdown = fmt::format("stopped with exit status {}", WEXITSTATUS(status))};
  switch (WTERMSIG(status)) {
    case SIGKILL:
      return machine_fault("was killed, perhaps for lack of memory");
    case SIGHUP:
    case SIGINT:
    case SIGTERM:
    case SIGXCPU:
    case SIGXFSZ:
      return machine_fault(fmt::format("was stopped from outside: {}", strsignal(WTERMSIG(status))));
    default:
      return {.breakdown = fmt::format("crashed: {}", strsignal(WTERMSIG(status)))};
  }
}

class Worker {
 public:
  Worker(const Job& job, std::size_t index, const Store& store) : job_(job), index_(index) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    pipe_ = FileDescriptor(ends[0]);
    const FileDescriptor writing_end(ends[1]);
    std::fflush(nullptr);
    process_ = fork();
    if (process_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
    if (process_ == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      cores_.adopt();
      work(job, store, writing_end.get());
    }
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    if (process_ <= 0) return;
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  int pipe() const { return pipe_.get(); }
  void grant(int cores) { cores_.grant(cores); }
  std::size_t index() const { return index_; }

  // Reads what the pipe holds. Returns false at its end.
  bool receive(Progress& progress) {
    std::array<char, 1 << 16> chunk{};
    const ssize_t count = read(pipe_.get(), chunk.data(), chunk.size());
    if (count <= 0) return count < 0 && errno == EINTR;
    received_.append(chunk.data(), count);
    while (!result_follows_ && received_.size() >= sizeof(Message)) {
      Message message{};
      std::memcpy(&message, received_.data(), sizeof message);
      received_.erase(0, sizeof message);
      has_started_ = true;
      result_follows_ = message.kind == Message::Kind::last;
      if (message.kind == Message::Kind::resumed) progress.resumed(job_, static_cast<int>(message.step));
      if (message.kind == Message::Kind::advanced)
        progress.advanced(job_, message.share, static_cast<int>(message.step));
    }
    return true;
  }

  RunResult collect() {
    int status = 0;
    waitpid(std::exchange(process_, 0), &status, 0);
    if (status == 0 && result_follows_) return result_from_bytes(received_);
    return has_started_ ? ending_of(status)
                        : machine_fault("could not start MPI or another library, whose message is above");
  }

 private:
  const Job& job_;
  std::size_t index_;
  CoreShare cores_;
  pid_t process_ = 0;
  FileDescriptor pipe_;
  std::string received_;
  bool has_started_ = false;
  bool result_follows_ = false;
};

// The earlier workers have the longer jobs, and get what does not divide.
void share_out(int cores, std::list<Worker>& workers) {
  for (auto left = static_cast<int>(workers.size()); Worker & worker : workers) {
    const int share = std::max(1, (cores + left - 1) / left);
    worker.grant(share);
    cores -= share;
    --left;
  }
}

}  // namespace

std::vector<RunResult> run_jobs(const std::vector<Job>& jobs, int at_once, double bytes, const Store& store,
                                Progress& progress) {
  std::list<std::size_t> waiting(jobs.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  waiting.sort([&](std::size_t a, std::size_t b) { return jobs[a].cost.work > jobs[b].cost.work; });

  std::vector<RunResult> results(jobs.size());
  std::list<Worker> workers;
  double free_bytes = bytes;
  const int cores = std::min(at_once, available_cores());
  while (!waiting.empty() || !workers.empty()) {
    for (auto next = waiting.begin(); next != waiting.end() && std::ssize(workers) < at_once;) {
      const Job& job = jobs[*next];
      if (!workers.empty() && job.cost.bytes > free_bytes) {
        ++next;
        continue;
      }
      workers.emplace_back(job, *next, store);
      free_bytes -= job.cost.bytes;
      progress.advanced(job, 0, 0);
      next = waiting.erase(next);
    }

    share_out(cores, workers);

    std::vector<pollfd> pipes;
    for (const auto& worker : workers) pipes.push_back({worker.pipe(), POLLIN, 0});
    poll(pipes.data(), pipes.size(), -1);
    auto worker = workers.begin();
    for (const auto& pipe : pipes) {
      if (pipe.revents == 0 || worker->receive(progress)) {
        ++worker;
        continue;
      }
      const std::size_t index = worker->index();
      results[index] = worker->collect();
      free_bytes += jobs[index].cost.bytes;
      progress.finished(jobs[index], results[index]);
      worker = workers.erase(worker);
    }
  }
  return results;
}

}  // namespace nsverify
