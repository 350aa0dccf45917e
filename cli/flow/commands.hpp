// The commands that need the flow solver.
#pragma once

#include "cli/command.hpp"

namespace nsverify {

Command audit_command();
Command run_command();
Command paper_command();
Command list_command();
Command describe_command();

}  // namespace nsverify
