#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nsverify {

struct NamedValue {
  std::string name;
  std::string numeral;
};

/// The pairs of a line such as "step 3: L2 error = 1.2e-4, u_h1: 3.1D-02".
std::vector<NamedValue> named_values(std::string_view line);

}  // namespace nsverify
