#include "fem/basics/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <optional>

namespace nsverify::detail {
namespace {

struct ThreadLimit {
  int count = 1;
  std::optional<tbb::global_control> control{};
};

ThreadLimit& thread_limit() {
  static ThreadLimit limit;
  return limit;
}

}  // namespace

void use_threads(int count) {
  ThreadLimit& limit = thread_limit();
  if (limit.control && limit.count == count) return;
  limit.count = count;
  limit.control.emplace(tbb::global_control::max_allowed_parallelism, count);
}

int thread_count() {
  return thread_limit().count;
}

// The caller takes what no other thread has, so a busy machine holds no loop up, as a barrier would.
void for_each_part(int count, const std::function<void(int)>& work) {
  if (count > 1 && thread_count() > 1) return tbb::parallel_for(0, count, work);
  for (int part = 0; part < count; ++part) work(part);
}

}  // namespace nsverify::detail
