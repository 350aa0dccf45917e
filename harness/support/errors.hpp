// Bad input, a scheme's mistakes, and runs that cannot go on.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace nsverify {

/// Bad input. The message names the place and the cause; the program exits 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why a run ended early, as far as the harness treats the causes differently. A fault of the machine, such
/// as a lack of memory, says nothing about the scheme.
enum class BreakdownCause { other, blow_up, machine };

/// A run cannot go on: it blew up, or a solver failed. It becomes that run's result.
class Breakdown : public std::runtime_error {
 public:
  /// For example, "did not converge" is what happened, and "the method broke down" a detail.
  explicit Breakdown(const std::string& what_happened, std::string detail = "",
                     BreakdownCause cause = BreakdownCause::other)
      : std::runtime_error(what_happened), detail_(std::move(detail)), cause_(cause) {}

  const std::string& detail() const { return detail_; }
  BreakdownCause cause() const { return cause_; }

 private:
  std::string detail_;
  BreakdownCause cause_;
};

/// A scheme's code uses the algebra or its step wrongly. The program names it and exits 2.
class SchemeMistake : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

template <class... Args>
[[noreturn]] void blame_scheme(fmt::format_string<Args...> message, Args&&... args) {
  throw SchemeMistake(fmt::format(message, std::forward<Args>(args)...));
}

constexpr std::string_view blew_up = "blew up";

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Calls `action`, and puts `place` (an option, or a file and line) before any InputError that it throws.
template <class Action>
decltype(auto) at_place(const std::string& place, Action&& action) {
  try {
    return std::forward<Action>(action)();
  } catch (const InputError& error) {
    if (place.empty()) throw;
    throw InputError(place + ": " + error.what());
  }
}

}  // namespace nsverify
