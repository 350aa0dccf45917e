// The scheme under audit, with the elements that its probes take.
#pragma once

#include "harness/model/audit.hpp"
#include "schemes/common/scheme.hpp"

namespace nsverify {

struct Subject {
  const Scheme& scheme;
  Case setup;  ///< with an element only if the user has chosen one

  /// The case has the user's element, or else the scheme's first.
  Case usual_case(const std::string& problem, double viscosity) const {
    Case usual = setup;
    usual.problem = problem;
    usual.viscosity = viscosity;
    if (usual.element.empty()) usual.element = scheme.elements().front();
    return usual;
  }
};

}  // namespace nsverify
