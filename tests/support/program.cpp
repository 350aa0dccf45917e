#include "tests/support/program.hpp"

#include <boost/process.hpp>

#include "harness/text.hpp"

namespace nsverify::test {

Exit run_program(const Scratch& folder, const std::string& arguments,
                 const std::map<std::string, std::string>& environment) {
  namespace process = boost::process;
  const Scratch logs;
  process::environment variables = boost::this_process::environment();
  for (const auto& [name, value] : environment) variables[name] = value;
  process::child child(process::exe = NSVERIFY_PROGRAM,
                       process::args = arguments.empty() ? Strings{} : split_list(arguments, " "), variables,
                       process::start_dir = folder.path().string(),
                       (process::std_out > (logs / "out").string()),
                       (process::std_err > (logs / "err").string()));
  child.wait();
  return {child.exit_code(), content_of(logs / "out"), content_of(logs / "err")};
}

}  // namespace nsverify::test
