// Explains a coefficient that should vanish by the fewest suspects.
#pragma once

#include "schemes/audit/examination.hpp"

namespace nsverify {

struct Explanation {
  std::vector<Remedy> remedies{};  ///< one or two; none if no suspect fits
  bool leaves_a_rest = false;      ///< whether they explain all but a small part, which is no suspect's
};

/// Of the examination's offence. A suspect's response is the change of that coefficient under a little of its
/// remedy. The suspects whose responses fit are then tried in full: they count only if the coefficient
/// vanishes.
Explanation explain(const Examination& examination, const std::vector<Suspect>& suspects);

}  // namespace nsverify
