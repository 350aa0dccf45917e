// What mpirun, mpiexec or srun has told this process through the environment. Nothing here starts MPI.
#pragma once

#include <optional>

namespace nsverify {

struct Launch {
  int rank = 0;
  int size = 0;  ///< 0 if the launcher does not say
};

/// The result is empty if no launcher started this process.
std::optional<Launch> find_launch();

/// Whether a launcher started this process as the only one. It can then do without the launcher.
bool launched_alone();

/// Takes the launcher's variables out of the environment, so that neither this process nor a program that it
/// starts joins the launcher's job. The user's own settings of MPI stay.
void forget_launch();

/// For a process that starts MPI on its own. From a batch system's variables MPI would conclude that srun or
/// its like has launched it, and abort when that does not answer.
void forget_batch_job();

}  // namespace nsverify
