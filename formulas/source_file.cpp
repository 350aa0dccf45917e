#include "formulas/source_file.hpp"

#include <algorithm>
#include <array>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

constexpr std::size_t longest_muparser_formula = 20000;  // its MaxLenExpression

// `format` has the name and the text.
std::string definitions_of(const Routine& routine, std::string_view format) {
  std::string text;
  for (const auto& part : routine.definitions)
    text += fmt::format(fmt::runtime(format), part.name, part.text);
  return text;
}

std::string assignments_of(const Routine& routine, std::string_view format) {
  std::string text = definitions_of(routine, format);
  for (std::size_t i = 0; i < routine.results.size(); ++i)
    text += fmt::format(fmt::runtime(format), routine.components[i], routine.results[i]);
  return text;
}

// One result as it is, and several as the lines of a list.
std::string returned(const Routine& routine, std::string_view opening, std::string_view closing) {
  if (routine.results.size() == 1) return routine.results[0];
  return fmt::format("{}\n        {},\n    {}", opening, join(routine.results, ",\n        "), closing);
}

Strings called_in(const std::string& code, Strings names) {
  std::erase_if(names, [&](const std::string& name) { return code.find(name + "(") == std::string::npos; });
  return names;
}

std::string cpp_file(const SourceFile& file) {
  Strings arguments;
  for (const auto& name : file.arguments) arguments.push_back("[[maybe_unused]] double " + name);
  std::string code = "#include <array>\n#include <cmath>\n";
  for (const Routine& routine : file.routines) {
    const std::size_t count = routine.results.size();
    code += fmt::format(
        "\ninline {} {}({}) {{\n  [[maybe_unused]] const double pi = 3.141592653589793;\n{}  return "
        "{};\n}}\n",
        count == 1 ? "double" : fmt::format("std::array<double, {}>", count), routine.name,
        join(arguments, ", "), definitions_of(routine, "  const double {} = {};\n"),
        count == 1 ? routine.results[0] : "{" + join(routine.results, ",\n          ") + "}");
  }
  return code;
}

// Fortran's lines end at column 132. With an ampersand on both sides, a break may fall anywhere.
std::string continued(const std::string& line) {
  constexpr std::size_t width = 100;
  std::string text;
  for (std::size_t start = 0; start < line.size(); start += width)
    text += (start == 0 ? "" : "&\n      &") + line.substr(start, width);
  return text + "\n";
}

std::string fortran_file(const SourceFile& file) {
  const std::string arguments = join(file.arguments, ", ");
  std::string code = "module manufactured\ncontains\n";
  for (const Routine& routine : file.routines) {
    const std::size_t count = routine.results.size();
    const auto element = [&](std::size_t i) {
      return count == 1 ? routine.result : fmt::format("{}({})", routine.result, i);
    };
    code += "\n" + continued(fmt::format("pure function {}({}) result({})", routine.name, arguments,
                                         routine.result));
    code += "  implicit none\n";
    if (!arguments.empty()) code += continued("  double precision, intent(in) :: " + arguments);
    code +=
        fmt::format("  double precision :: {}\n{}  double precision, parameter :: pi = 3.141592653589793d0\n",
                    element(count), definitions_of(routine, "  double precision :: {}\n"));
    for (const auto& part : routine.definitions)
      code += continued(fmt::format("  {} = {}", part.name, part.text));
    for (std::size_t i = 0; i < count; ++i)
      code += continued(fmt::format("  {} = {}", element(i + 1), routine.results[i]));
    code += fmt::format("end function {}\n", routine.name);
  }
  return code + "\nend module manufactured\n";
}

std::string python_functions(const SourceFile& file, std::string_view opening, std::string_view closing) {
  std::string code;
  for (const Routine& routine : file.routines) {
    code += fmt::format("\n\ndef {}({}):\n{}    return {}\n", routine.name, join(file.arguments, ", "),
                        definitions_of(routine, "    {} = {}\n"), returned(routine, opening, closing));
  }
  return code;
}

std::string python_file(const SourceFile& file) {
  const std::string code = python_functions(file, "(", ")");
  Strings names = names_of(math_functions());
  names.emplace_back("atan2");
  std::erase(names, "abs");
  Strings used = called_in(code, names);
  used.emplace_back("pi");
  const Strings special = called_in(code, {"iv", "jv", "kv", "yv"});
  return "from math import " + join(used, ", ") + "\n" +
         (special.empty() ? "" : "from scipy.special import " + join(special, ", ") + "\n") + code;
}

std::string latex_file(const SourceFile& file) {
  constexpr int most_unbroken_lines = 8;
  std::string code = "% Needs amsmath.\n";
  for (const Routine& routine : file.routines) {
    const std::string lines = assignments_of(routine, "  {} &= {} \\\\\n");
    const std::string display =
        fmt::format("\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.substr(0, lines.rfind(" \\\\")));
    code += std::ranges::count(lines, '\n') > most_unbroken_lines
                ? "\\begingroup\\allowdisplaybreaks\n" + display + "\\endgroup\n"
                : display;
  }
  return code;
}

// Sections of a parameter file, as deal.II's ParsedFunction reads them.
std::string muparser_file(const SourceFile& file) {
  std::string code;
  if (!file.parameters.empty())
    code += fmt::format("# Add to the constants: {}=VALUE\n", join(file.parameters, "=VALUE, "));
  for (const Routine& routine : file.routines) {
    for (const auto& result : routine.results) {
      if (result.size() >= longest_muparser_formula)
        refuse(
            "{} has a formula of {} characters, and muparser takes fewer than {}; --language c++ has no such "
            "limit",
            routine.name, result.size(), longest_muparser_formula);
    }
    code += fmt::format(
        "\nsubsection {}\n  set Variable names = {},t\n  set Function constants = pi=3.141592653589793\n"
        "  set Function expression = {}\nend\n",
        routine.name,
        file.is_axisymmetric ? "r,z" : std::string_view("x,y,z").substr(0, 2 * file.dimension - 1),
        join(routine.results, "; "));
  }
  return code;
}

std::string ufl_file(const SourceFile& file) {
  const std::string code = python_functions(file, "ufl.as_vector([", "])");
  return fmt::format(
      "from math import pi\n\nimport ufl\n{}{}",
      called_in(code, {"atan2"}).empty() ? "" : "\natan2 = getattr(ufl, \"atan2\", None) or ufl.atan_2\n",
      code);
}

// A `func` takes the coordinates from where it is used, and the rest from the script's variables.
std::string freefem_file(const SourceFile& file) {
  Strings needed = file.arguments;
  std::erase_if(needed, [](const std::string& name) { return name == "x" || name == "y" || name == "z"; });
  std::string code =
      needed.empty() ? "" : fmt::format("// Declare before this: real {};\n", join(needed, ", "));
  for (const Routine& routine : file.routines) code += "\n" + assignments_of(routine, "func {} = {};\n");
  return code;
}

std::string matlab_file(const SourceFile& file) {
  std::string code;
  for (const Routine& routine : file.routines) {
    const std::string outputs = join(routine.components, ", ");
    code += fmt::format("\nfunction {} = {}({})\n{}end\n",
                        routine.components.size() == 1 ? outputs : "[" + outputs + "]", routine.name,
                        join(file.arguments, ", "), assignments_of(routine, "  {} = {};\n"));
  }
  if (called_in(code, {"choose"}).empty()) return code;
  // Masks, since a product with 0 would keep the NaN of a branch that is not taken.
  return code +
         "\nfunction v = choose(c, a, b)\n  z = zeros(size(c + a + b));\n  c = (c + z) > 0;\n  a = a + z;\n"
         "  v = b + z;\n  v(c) = a(c);\nend\n";
}

std::string julia_file(const SourceFile& file) {
  std::string code;
  for (const Routine& routine : file.routines) {
    code += fmt::format("\nfunction {}({})\n{}    return {}\nend\n", routine.name, join(file.arguments, ", "),
                        definitions_of(routine, "    {} = {}\n"), returned(routine, "(", ")"));
  }
  const Strings special = called_in(code, {"erf", "erfc", "besseli", "besselj", "besselk", "bessely"});
  return (special.empty() ? "" : "using SpecialFunctions: " + join(special, ", ") + "\n") + code;
}

// Entries of a dictionary.
std::string openfoam_file(const SourceFile& file) {
  std::string code = file.parameters.empty()
                         ? ""
                         : fmt::format("// Beside the expression, give: variables (\"{} = VALUE\");\n",
                                       join(file.parameters, " = VALUE\" \""));
  for (const Routine& routine : file.routines) {
    code += routine.results.size() <= 3 ? fmt::format("\n{} #{{ {} #}};\n", routine.name,
                                                      as_one_expression(routine.results, Language::openfoam))
                                        : "\n" + assignments_of(routine, "{} #{{ {} #}};\n");
  }
  return code;
}

}  // namespace

std::string text_of(const SourceFile& file, Language language) {
  // They stand in the order of `Language`.
  constexpr std::array writers{cpp_file, fortran_file, python_file, latex_file, muparser_file,
                               ufl_file, freefem_file, matlab_file, julia_file, openfoam_file};
  return writers.at(static_cast<std::size_t>(language))(file);
}

}  // namespace nsverify
