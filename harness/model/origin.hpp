// Says where a ladder's numbers came from, and what follows from that.
#pragma once

namespace nsverify {

/// Code asks for the one property that it needs, so a new source of numbers is one more constant below.
struct Origin {
  /// The problem, the settings and the names of the quantities are ours, so they have units and a notation.
  bool has_known_case = false;
  /// The solutions of two levels can be subtracted.
  bool keeps_solutions = false;
  /// Any mesh may be run, at a cost in work and memory that is known beforehand.
  bool has_known_cost = false;
  /// The values were read from another code's output, so only their digits are known, and not the solver's
  /// floor.
  bool is_printed = false;
  /// The sizes were handed to a program, which may take them for something else, or ignore them.
  bool hands_over_sizes = false;
};

constexpr Origin from_flow_solver{.has_known_case = true, .keeps_solutions = true, .has_known_cost = true};
constexpr Origin from_program{.is_printed = true, .hands_over_sizes = true};
constexpr Origin from_table{.is_printed = true};
constexpr Origin from_files_of_program{.keeps_solutions = true, .is_printed = true, .hands_over_sizes = true};
constexpr Origin from_solution_files{.keeps_solutions = true, .is_printed = true};

}  // namespace nsverify
