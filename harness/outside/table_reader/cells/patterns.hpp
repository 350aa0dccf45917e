// A user's regular expressions for values.
#pragma once

#include <boost/regex.hpp>
#include <string>
#include <vector>

#include "harness/support/text.hpp"

namespace nsverify {

/// The first group, or else the whole match, is the value.
struct Pattern {
  std::string name;
  boost::regex regex;
};

/// Each text is NAME=REGEX. Throws InputError.
std::vector<Pattern> read_patterns(const Strings& texts);

}  // namespace nsverify
