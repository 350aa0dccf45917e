#include "reports/job_summary.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "harness/support/process.hpp"

namespace nsverify {

std::string add_to_job_page(const Document& summary) {
  const char* path = std::getenv("GITHUB_STEP_SUMMARY");
  if (path == nullptr || *path == 0) return "";
  // In one write, since the cases of ctest may end at the same time.
  const std::string text = "\n" + summary.text({});
  const FileDescriptor file(open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (file.get() >= 0 && write_all(file.get(), text)) return "";
  return fmt::format("cannot write to {}, which GITHUB_STEP_SUMMARY names: {}", path, std::strerror(errno));
}

}  // namespace nsverify
