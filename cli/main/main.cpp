#include "cli/program.hpp"

int main(int argc, char** argv) {
  return nsverify::run_command_line({argv + 1, argv + argc});
}
