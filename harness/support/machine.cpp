#include "harness/support/machine.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>

#include "harness/support/control_group.hpp"
#include "harness/support/text.hpp"

namespace nsverify {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

// The rest of the first line that starts with `label`.
std::string field(const std::filesystem::path& file, std::string_view label) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(label)) return trim(line.substr(label.size()));
  }
  return "";
}

// The kernel gives this process's sizes in KiB.
double own_bytes(std::string_view label) {
  return 1024 * std::strtod(field("/proc/self/status", label).c_str(), nullptr);
}

double limit_in(const std::filesystem::path& file, std::string_view label) {
  const double value = std::strtod(field(file, label).c_str(), nullptr);
  return value > 0 ? value : unlimited;
}

double address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur) - 1024 * limit_in("/proc/self/status", "VmSize:");
}

}  // namespace

double available_memory() {
  static const double bytes = std::min({1024 * limit_in("/proc/meminfo", "MemAvailable:"),
                                        control_group_limits().bytes, address_space_left()});
  return bytes;
}

double peak_memory() {
  return own_bytes("VmHWM:");
}

double mapped_data() {
  return own_bytes("VmData:");
}

void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // proc(5)
}

// Each step makes and drops the same large arrays. Handing them back would cost a page fault for each 4 kB.
// Huge pages spare most of the first faults too.
void reserve_heap(double bytes) {
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  auto size = static_cast<std::size_t>(std::min(bytes, address_space_left() / 4));
  void* const block = std::malloc(size);
  void* first_page = block;
  if (block != nullptr && std::align(getpagesize(), 1, first_page, size) != nullptr)
    madvise(first_page, size, MADV_HUGEPAGE);
  std::free(block);
}

int available_cores() {
  cpu_set_t cores;
  const double allowed = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
  static const double quota = std::ceil(control_group_limits().cores);
  return static_cast<int>(std::min(allowed, quota));
}

std::string describe_machine() {
  utsname system{};
  uname(&system);
  const std::string model = field("/proc/cpuinfo", "model name\t:");
  return fmt::format("{}, {}, {:.0f} GB, {} {}", model.empty() ? "unknown processor" : model,
                     counted(available_cores(), "core"), 1024 * limit_in("/proc/meminfo", "MemTotal:") / 1e9,
                     system.sysname, system.machine);
}

}  // namespace nsverify
