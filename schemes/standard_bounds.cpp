#include "schemes/standard_bounds.hpp"

namespace nsverify {

Bounds taylor_hood_bounds(double k, const TimeError& energy, const TimeError& strong) {
  const auto bound = [](double space_order, const TimeError& time, const std::string& remark) {
    Bound result{{{.h = space_order}}, time.source + remark};
    result.terms.insert(result.terms.end(), time.terms.begin(), time.terms.end());
    return result;
  };
  const Bound in_l2 = bound(k + 1, energy, ", with duality in space");
  const Bound at_end = bound(k, energy, ", taken to hold at the end time");
  const Bound strongly = bound(k, strong, "");
  return {{"u_l2", in_l2},       {"u_l2l2", in_l2},       {"u_maxl2", in_l2},
          {"u_l2h1", bound(k, energy, "")},
          {"u_h1", at_end},      {"p_l2", at_end},
          {"u_maxh1", strongly}, {"dudt_l2l2", strongly}, {"p_l1l2", strongly}};
}

}  // namespace nsverify
