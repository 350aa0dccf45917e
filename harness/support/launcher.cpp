#include "harness/support/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

namespace nsverify {
namespace {

constexpr std::array launcher_prefixes{"PMI_",
                                       "PMIX_",
                                       "OMPI_APP_CTX_",
                                       "OMPI_ARGV",
                                       "OMPI_COMM",
                                       "OMPI_FILE_LOCATION",
                                       "OMPI_FIRST_RANKS",
                                       "OMPI_MCA_ess",
                                       "OMPI_MCA_initial_wdir",
                                       "OMPI_MCA_orte_",
                                       "OMPI_MCA_pmix",
                                       "OMPI_NUM_APP_CTX",
                                       "OMPI_UNIVERSE_SIZE",
                                       "PRTE_LAUNCHED"};

// Slurm's, Flux's, LSF's jsrun's and Cray's.
constexpr std::array batch_system_prefixes{"SLURM_", "FLUX_", "JSM_", "ALPS_"};

void unset_variables_starting_with(std::span<const char* const> prefixes) {
  std::vector<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (std::ranges::any_of(prefixes, [&](const char* prefix) { return text.starts_with(prefix); }))
      names.emplace_back(text.substr(0, text.find('=')));
  }
  for (const auto& name : names) unsetenv(name.c_str());
}

std::optional<int> first_variable_of(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* value = std::getenv(name)) return std::atoi(value);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Launch> find_launch() {
  const auto rank = first_variable_of({"PMIX_RANK", "PMI_RANK"});
  if (!rank) return std::nullopt;
  return Launch{*rank,
                first_variable_of({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}).value_or(0)};
}

bool launched_alone() {
  const auto launch = find_launch();
  return launch && launch->rank == 0 && launch->size == 1;
}

void forget_launch() {
  if (find_launch()) unset_variables_starting_with(launcher_prefixes);
}

void forget_batch_job() {
  unset_variables_starting_with(batch_system_prefixes);
}

}  // namespace nsverify
