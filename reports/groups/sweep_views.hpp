// The ladders of one part of a study, along the setting that it varies.
#pragma once

#include "reports/groups/group.hpp"

namespace nsverify {

struct SweepView {
  struct Curve {
    Strings label_parts{};
    std::vector<const Ladder*> ladders{};  ///< only one, without a sweep, if its scheme lacks the parameter
  };

  std::string parameter{};
  Strings values{};
  std::string title{};  ///< the settings that all share, with the finest mesh
  std::string file_prefix{};
  std::vector<Curve> curves{};

  /// The quantities that the study names, or else the errors at the end time, functionals and iterations.
  std::vector<Quantity> quantities{};

  const Ladder& first() const { return *curves.front().ladders.front(); }
  std::string heading() const;
};

std::vector<SweepView> sweep_views(const Outcome& outcome, const std::vector<Group>& groups);

}  // namespace nsverify
