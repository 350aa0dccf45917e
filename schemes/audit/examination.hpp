// Holds the coefficients of an error's expansion to the order that the scheme declares.
#pragma once

#include "schemes/audit/declared_orders.hpp"
#include "schemes/audit/expansion.hpp"

namespace nsverify {

/// The verdict on one unknown.
struct OrderInTime {
  DeclaredOrder declared{};
  Verdict verdict = Verdict::inconclusive;
  std::optional<double> observed{};
  std::string reason{};
  std::optional<int> offence{};  ///< the power of dt whose coefficient should vanish, and certainly does not
  bool is_sharp = false;         ///< whether a mistake of relative size 1e-3 would have shown
};

struct Examination {
  Expansion expansion;
  std::vector<OrderInTime> orders{};  ///< the velocity's first

  /// The worst, of the orders that are declared.
  Verdict verdict() const;

  /// The lowest, of the velocity and the pressure.
  std::optional<int> offence() const;
};

/// With `is_thorough`, it takes shorter steps where the first leave it unsure of a small mistake. Throws as
/// `run_trial` does.
Examination examine(const Trial& trial, bool is_thorough);

/// The trial with an h so small that its terms with h vanish, if the scheme has such terms and still runs.
Trial without_terms_in_h(const Trial& trial);

/// Holds those terms to the bound's power of h, on two values of h. `without` is the expansion without them.
std::vector<OrderInTime> examine_terms_in_h(const Expansion& without);

}  // namespace nsverify
