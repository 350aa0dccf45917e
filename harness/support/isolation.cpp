#include "harness/support/isolation.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <limits>

#include "harness/support/errors.hpp"
#include "harness/support/machine.hpp"
#include "harness/support/process.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify {
namespace {

constexpr int status_of_refusal = 102;
constexpr int status_of_answer = 103;  // not 0, since a library may call exit itself

[[noreturn]] void answer(int file, unsigned seconds, const std::function<std::string()>& call) {
  const FileDescriptor nowhere(open("/dev/null", O_RDWR | O_CLOEXEC));
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere.get(), stream);
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  limit(RLIMIT_CPU, seconds);
  limit(RLIMIT_CORE, 0);
  // A reserved heap or a sanitizer's shadow counts against the limit, though it takes no memory.
  limit(RLIMIT_DATA, static_cast<rlim_t>(mapped_data() + available_memory()));
  try {
    _exit(write_all(file, call()) ? status_of_answer : 1);
  } catch (const InputError& error) {
    _exit(write_all(file, error.what()) ? status_of_refusal : 1);
  } catch (...) {
    _exit(1);
  }
}

}  // namespace

std::optional<std::string> call_in_own_process(unsigned seconds, const std::function<std::string()>& call) {
  const FileDescriptor file(memfd_create("answer", MFD_CLOEXEC));
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) answer(file.get(), seconds, call);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const int ending = WIFEXITED(status) ? WEXITSTATUS(status) : 1;
  if (ending != status_of_answer && ending != status_of_refusal) return std::nullopt;
  std::string bytes = read_file(fmt::format("/proc/self/fd/{}", file.get()), std::numeric_limits<int>::max());
  if (ending == status_of_refusal) throw InputError(bytes);
  return bytes;
}

TemporaryFolder::TemporaryFolder() {
  std::error_code no_such_folder;
  std::string name = std::filesystem::temp_directory_path(no_such_folder) / "nsverify-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    refuse("cannot make the folder {}: {}; set TMPDIR", name, std::strerror(errno));
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  remove_all(path_, ignored);
}

}  // namespace nsverify
