// Finds NAME = VALUE in a line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nsverify {

struct NamedValue {
  std::string name;
  std::string numeral;
};

/// The pairs of a line such as "step 3: L2 error = 1.2e-4, u_h1: 3.1D-02". A lost number is "nan".
std::vector<NamedValue> named_values(std::string_view line);

struct NamedText {
  std::string name;
  std::string text;  ///< the numeral, or the word that stands in its place
  std::string lead;  ///< what stands between the name and the value before, as in "step 3: "
  bool readable;
};

/// It also returns the names whose value is not a number, as in "L2 error = failed".
std::vector<NamedText> named_texts(std::string_view line);

}  // namespace nsverify
