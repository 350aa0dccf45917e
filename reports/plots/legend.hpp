// What tells the labels of a plot apart.
#pragma once

#include "harness/support/text.hpp"

namespace nsverify {

struct Legend {
  std::string shared{};  ///< for the title
  Strings entries{};     ///< one for each label; empty if nothing is left of it
};

/// A label is items between ", ", of which each may be NAME:key=value,key=value.
Legend legend_of(const Strings& labels);

/// The title, and after it what it does not say yet.
std::string title_with(const std::string& title, const std::string& shared);

}  // namespace nsverify
