// Groups the ladders that share a table.
#pragma once

#include <string>
#include <vector>

#include "harness/model/outcome.hpp"
#include "harness/model/quantity.hpp"

namespace nsverify {

/// Ladders over the same levels, which reports show side by side.
struct Group {
  struct Member {
    const Ladder* ladder;
    std::string label;  ///< what sets it apart from the others
    std::vector<const Check*> checks{};
    std::vector<const Quote*> quotes{};
    Strings label_parts{};  ///< the scheme, and then the element and the solver if they differ

    /// The label's parts, with one more added.
    Strings label_with(std::string part) const;

    /// Returns null if that order was not judged.
    const Check* order_check(std::string_view quantity) const;
  };

  std::string title{};        ///< the settings that the members share
  std::string heading{};      ///< the title, after the name that the study gives it
  std::string file_prefix{};  ///< of its plots
  std::vector<Member> members{};

  const Ladder& first() const { return *members.front().ladder; }

  /// The heading of the column that has the members' labels.
  const char* member_heading() const { return first().origin().has_known_case ? "scheme" : "code"; }

  /// All that some member's runs may have.
  std::vector<Quantity> quantities() const;

  /// The quantities of a kind that the study asks for, and for which a run has a value or a ladder a check.
  std::vector<Quantity> measured(Quantity::Kind kind) const;

  /// The errors, and then the divergence and the schemes' own quantities if they are asked for and go to
  /// zero.
  std::vector<Quantity> with_rates() const;
};

/// The settings that all these ladders share, as in "cavity, P2P1, viscosity 0.001, dt = h/2, T = 1".
std::string shared_settings(const std::vector<const Ladder*>& ladders);

std::vector<Group> groups_of(const Outcome& outcome);

/// "h", "dt" or "degree".
const char* size_name(const Ladder& ladder);

/// "1/16", or the time step in a ladder in time.
std::string size_label(const Ladder& ladder, const Run& run);

/// The heading of errors once that of the fixed h or dt is removed: "error in time" or "error in space".
std::string floorless_name(const Ladder& ladder);

std::string h_label(const RunSettings& settings);

/// How the values were taken, on the finest level; or nothing.
std::string reading_of_finest(const Group::Member& member);

/// "did not converge at step 3"
std::string short_breakdown(const Run& run);

}  // namespace nsverify
