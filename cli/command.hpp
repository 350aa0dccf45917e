// A command's options, and the arguments that a user gave it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/support/errors.hpp"
#include "harness/support/text.hpp"

namespace nsverify {

struct Option {
  std::string name;
  std::string placeholder;  ///< empty for a flag
  std::string help;
  bool repeatable = false;
};

struct Arguments {
  Strings operands{};
  std::map<std::string, Strings> options{};
  std::string command_line{};  ///< quoted for a shell

  bool has(const std::string& name) const { return options.contains(name); }
  std::optional<std::string> value(const std::string& name) const {
    return has(name) ? std::optional(options.at(name).front()) : std::nullopt;
  }
  Strings values(const std::string& name) const { return has(name) ? options.at(name) : Strings{}; }

  /// `reader` of the option's text, with the option's name before any refusal.
  template <class Value, class Reader>
  Value read_or(const std::string& name, Value fallback, Reader reader) const {
    return has(name) ? at_place("--" + name, [&] { return reader(options.at(name).front()); }) : fallback;
  }
};

struct Command {
  std::string name;
  std::string operands;  ///< as the usage line shows them
  std::size_t min_operands;
  std::size_t max_operands;
  std::string summary;
  std::vector<Option> options;
  std::string example;
  int (*execute)(const Arguments&);  ///< returns the exit status
};

Command rates_command();
Command errors_command();
Command external_command();
Command forcing_command();
Command report_command();
Command completion_command();
Command manual_command();

/// `external`, for `run` when its study file has a command.
int run_external_study(const Arguments& arguments);

/// It is defined in forcing.cpp, or in without_forcing.cpp for a build without GiNaC.
int print_forcing(const Arguments& arguments);

/// `words` are those after the command's name. Throws InputError.
Arguments parse_arguments(const Command& command, const Strings& words);

std::string help_text(const Command& command);

}  // namespace nsverify
