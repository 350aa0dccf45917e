#include "cli/execution.hpp"
#include "cli/problem_reader.hpp"
#include "harness/outside/fields/field_errors.hpp"
#include "harness/outside/fields/file_ladder.hpp"
#include "harness/outside/wanted_orders.hpp"

namespace nsverify {
namespace {

constexpr std::size_t max_solution_files = 100;

int errors(const Arguments& arguments) {
  require_vtk();
  const Settings settings = settings_from(arguments, field_keys());
  const FieldRequest request = field_request_in(settings, problem_in(settings, problem_reader()).get());
  if (request.fields.empty()) {
    const Strings arrays = arrays_in(arguments.operands[0]);
    refuse("say what to measure, with --exact NAME=FORMULA or --field NAME. {} has the arrays {}",
           arguments.operands[0], join(arrays, ", "));
  }
  tolerance_from(arguments);  // bad options are refused before the files are read
  const FileLadderOptions options{.name = arguments.value("label").value_or("solution files"),
                                  .expect = arguments.values("expect"),
                                  .sizes = sizes_from(arguments, 1),
                                  .solver_floor = floor_from(arguments),
                                  .wants_pictures = arguments.has("out")};
  if (arguments.has("out")) output_folder(arguments, "");
  return judge_and_publish(arguments, {.name = options.name},
                           {read_file_ladder(arguments.operands, request, options)});
}

}  // namespace

Command errors_command() {
  std::vector<Option> options = options_for(field_keys());
  options.insert(
      options.end(),
      {{"expect", "[NAME=]ORDER",
        "order of all errors, or of one such as U_l2, of an array, or of a norm such as h1", true},
       {"sizes", "0.1,0.05,0.025",
        "each file's h, in place of the measured one; if all have one mesh, each file's time step"},
       {"tolerance", "0.15", tolerance_help},
       {"floor", "ERROR", floor_help},
       {"label", "TEXT", "the code's name in tables and legends"},
       baseline_option(),
       {"out", "DIR", "also write a report there"}});
  return {"errors",
          "FILE... [options]",
          1,
          max_solution_files,
          "Measure and judge the errors in another code's solution files, one for each level.",
          options,
          "nsverify errors coarse.vtu middle.vtu fine.vtu --exact 'T=sin(pi*x)*exp(y)' --expect T_l2=2",
          errors};
}

}  // namespace nsverify
