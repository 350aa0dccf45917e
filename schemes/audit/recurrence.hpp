// The growth of a sequence that obeys a linear recurrence.
#pragma once

#include <complex>
#include <vector>

namespace nsverify {

/// The largest modulus of the roots of the shortest recurrence that the sequence obeys, by Prony's method. A
/// recurrence of order m needs 2 m + 1 values.
double spectral_radius(const std::vector<std::complex<double>>& sequence);

}  // namespace nsverify
