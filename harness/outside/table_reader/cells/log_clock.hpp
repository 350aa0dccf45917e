// Follows the time in a program's output.
#pragma once

#include <string>

namespace nsverify {

/// More values of one name at one moment are a history whose times are not printed.
constexpr std::size_t most_values_at_one_moment = 6;

/// Tells the states of one quantity from several quantities that share a name: those are printed at one
/// moment. The moment changes with marks such as "t = 0.5", "step 3", "initial" and "final".
class LogClock {
 public:
  /// Takes the next line that is not blank.
  void take(const std::string& line);

  /// The moment of a value on that line, under `title`. Moments can only be compared for equality.
  std::size_t moment(const std::string& title) const;

 private:
  std::string marks_;  // of the last line that had any
  bool line_has_marks_ = false;
  int lines_since_a_start_ = 2;
};

/// The sentence for a name that is printed up to `printings` times in a level, of which `kept` are read.
std::string only_the_last_count(const std::string& name, std::size_t printings, std::size_t kept);

/// Whether the text has a word such as "initial".
bool tells_of_the_start(const std::string& text);

/// Whether an error before the last is that of the initial data, or the relative one of a zero guess.
inline bool is_trivial_start(double error) {
  return error == 0 || error == 1;
}

}  // namespace nsverify
