// Judges a scheme's first steps apart from the later ones.
#pragma once

#include "harness/campaign/further_runs.hpp"

// A first step by backward Euler errs by dt^2/(1 + dt lambda) in a mode that decays at the rate lambda. That
// is of second order, but its rates reach 2 only on steps far shorter than a whole ladder can afford.
namespace nsverify {

/// Runs the first steps alone, on such short steps, for the norms among `doubts` that a few steps can set.
/// Returns the doubts that still need further levels. The arguments are those of `settle_doubts`.
Inquiries examine_first_steps(Inquiries doubts, const Ladder& planned, const Runner& runner,
                              Allowance& allowance);

/// Once all other orders are judged, adds to that evidence whether the later steps pass.
void weigh_later_steps(std::vector<OrderInquiry>& inquiries);

}  // namespace nsverify
