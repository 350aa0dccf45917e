// Lends the cores that no other run needs to those that are still going.
#pragma once

#include <atomic>

namespace nsverify {

/// How many cores a worker may use. Its parent changes the number while it runs.
class CoreShare {
 public:
  CoreShare();
  CoreShare(const CoreShare&) = delete;
  CoreShare& operator=(const CoreShare&) = delete;
  ~CoreShare();

  void grant(int cores) { *cores_ = cores; }

  /// The worker calls this after the fork.
  void adopt() const;

 private:
  std::atomic<int>* cores_;  // in memory that both processes see
};

/// One, in a process that is no worker.
int cores_of_this_process();

}  // namespace nsverify
