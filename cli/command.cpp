#include "cli/command.hpp"

#include <boost/program_options.hpp>
#include <sstream>

#include "harness/support/errors.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

namespace po = boost::program_options;

constexpr unsigned help_width = 110;

po::options_description options_of(const Command& command) {
  po::options_description options("Options", help_width);
  for (const auto& [name, placeholder, help, repeatable] : command.options) {
    if (placeholder.empty()) {
      options.add_options()(name.c_str(), help.c_str());
    } else {
      options.add_options()(name.c_str(), po::value<std::string>()->value_name(placeholder), help.c_str());
    }
  }
  options.add_options()("help", "show this text")("version", "show the version");
  return options;
}

// Without abbreviations, which a later option could make ambiguous in users' scripts.
std::vector<po::option> tokens_of(const Command& command, const Strings& words) {
  const auto options = options_of(command);
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(options).style(style).run().options;
  } catch (const po::unknown_option& error) {
    Strings names{"--help"};
    for (const auto& option : command.options) names.push_back("--" + option.name);
    const std::string given = error.get_option_name();
    throw InputError(unknown_name_message("option", given.substr(0, given.find('=')), names));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const Strings& words) {
  Arguments arguments{.command_line = "nsverify " + command.name};
  for (const auto& word : words) arguments.command_line.append(" ").append(shell_word(word));
  for (const auto& token : tokens_of(command, words)) {
    const std::string value = token.value.empty() ? "" : token.value.front();
    if (token.string_key.empty()) {
      arguments.operands.push_back(value);
      continue;
    }
    if (value.starts_with("--"))
      refuse("--{}: its value is missing before {}", token.string_key, in_quotes(value));
    if (arguments.has(token.string_key) &&
        !find_named("option", token.string_key, command.options).repeatable) {
      refuse("--{} is given twice", token.string_key);
    }
    arguments.options[token.string_key].push_back(value);
  }
  if (arguments.operands.size() > command.max_operands) {
    refuse(
        "unexpected argument {}. Separate a list's values with commas and no spaces. Usage: nsverify {} {}",
        in_quotes(arguments.operands.back()), command.name, command.operands);
  }
  if (arguments.operands.size() < command.min_operands) {
    refuse("an argument is missing. Usage: nsverify {} {}", command.name, command.operands);
  }
  return arguments;
}

std::string help_text(const Command& command) {
  std::ostringstream options;
  options << options_of(command);
  return fmt::format("Usage: nsverify {} {}\n\n{}\n\n{}\nExample:\n  {}\n", command.name, command.operands,
                     command.summary, options.str(), command.example);
}

}  // namespace nsverify
