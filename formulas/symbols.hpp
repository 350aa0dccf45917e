// What the units that use GiNaC share.
#pragma once

#include <ginac/ginac.h>

#include <array>

namespace nsverify::symbols {

const std::array<GiNaC::realsymbol, 3>& coordinates();
const GiNaC::realsymbol& time();
const GiNaC::realsymbol& viscosity();

/// a where condition > 0, else b. Its derivative is that of the branch taken, so the other may be singular.
GiNaC::ex select(const GiNaC::ex& condition, const GiNaC::ex& a, const GiNaC::ex& b);

/// GiNaC differentiates x^a to a x^a / x, which has no value at x = 0. So a power whose exponent is no number
/// is a call of `pow`, with the derivative a x^(a - 1).
GiNaC::ex power(const GiNaC::ex& base, const GiNaC::ex& exponent);

/// `erf` or `erfc`.
GiNaC::ex error_function(const std::string& name, const GiNaC::ex& x);

/// `kind` is j, y, i or k, and the order a whole number. The result's order is not negative.
GiNaC::ex bessel(char kind, const GiNaC::ex& order, const GiNaC::ex& x);

/// GiNaC gives a bracket s either sign, by process, and only with one of them makes s^(3/2) of s sqrt(s).
/// This does so with the other.
GiNaC::ex with_merged_roots(const GiNaC::ex& expression);

}  // namespace nsverify::symbols
