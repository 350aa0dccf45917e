#include "cli/flow/commands.hpp"

#include "cli/program.hpp"

namespace nsverify {

std::vector<Command> flow_commands() {
  return {run_command(), audit_command(), paper_command(), list_command(), describe_command()};
}

}  // namespace nsverify
