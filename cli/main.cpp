#include <algorithm>
#include <cstdio>

#include "cli/command.hpp"
#include "cli/engine.hpp"
#include "harness/outcome.hpp"
#include "reports/escape.hpp"

namespace nsverify {
namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "nsverify runs refinement ladders of Navier-Stokes time-stepping schemes, and judges their orders.\n\n"
      "Usage: nsverify COMMAND [options]\n\nCommands:\n";
  for (const auto& command : commands) text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  return text + fmt::format(
                    "\nStart with:\n  {}\n\n'nsverify COMMAND --help' shows a command's options.\n"
                    "Exit status: 0 passed, 1 failed or broke down, 2 bad input, 3 inconclusive.\n",
                    commands.front().example);
}

int dispatch(Strings words) {
  const std::vector commands{run_command(), paper_command(), report_command(), list_command(),
                             describe_command()};
  const auto given = [&](const char* word) { return std::count(words.begin(), words.end(), word) > 0; };
  if (given("--version")) {
    fmt::print("nsverify {} (commit {})\n", program_version(), program_commit());
    return 0;
  }
  if (words.empty()) {
    fmt::print(stderr, "{}", overview(commands));
    return 2;
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    fmt::print("{}",
               words.size() > 1 ? help_text(find_named("command", words[1], commands)) : overview(commands));
    return 0;
  }
  const Command& command = find_named("command", words[0], commands);
  if (given("--help") || given("-h")) {
    fmt::print("{}", help_text(command));
    return 0;
  }
  words.erase(words.begin());
  return command.execute(parse_arguments(command, words));
}

int complain(const std::exception& error, int status) {
  std::fprintf(stderr, "nsverify: %s\n", printable(error.what()).c_str());
  return status;
}

}  // namespace
}  // namespace nsverify

int main(int argc, char** argv) {
  try {
    return nsverify::with_engine([&] { return nsverify::dispatch({argv + 1, argv + argc}); });
  } catch (const nsverify::InputError& error) {
    return nsverify::complain(error, 2);
  } catch (const std::exception& error) {
    return nsverify::complain(error, 1);
  }
}
