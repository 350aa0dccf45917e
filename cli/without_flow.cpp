#include "cli/program.hpp"

namespace nsverify {

std::vector<Command> flow_commands() {
  return {};
}

int with_engine(const std::function<int()>& program) {
  return program();
}

}  // namespace nsverify
