#include "schemes/audit/probe_problems.hpp"

#include "problems/problem_file.hpp"

namespace nsverify {

Problem probe_problem(const Case& setup, std::string_view text, const std::string& name) {
  if (setup.equations.empty()) return parse_problem(text, name);
  return parse_problem(text, name, {{"equations", setup.equations}});
}

Problem builtin_probe_problem(const Case& setup, const std::string& name) {
  return probe_problem(setup, find_named("problem", name, builtin_problems()).text, name);
}

}  // namespace nsverify
