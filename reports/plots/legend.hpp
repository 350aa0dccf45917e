// What tells the labels of a plot apart.
#pragma once

#include "harness/support/text.hpp"

namespace nsverify {

struct Legend {
  Strings shared{};   ///< for the title
  Strings entries{};  ///< one for each label; empty if nothing is left of it
};

/// Each label is given as its parts, such as a scheme, a solver and a level. Ours may be choices,
/// NAME:key=value,key=value. The first part of a `foreign` one is a command or a table's name.
Legend legend_of(std::vector<Strings> labels, bool foreign);

/// The title, and after it what it does not say yet.
std::string title_with(std::string title, const Strings& shared);

}  // namespace nsverify
