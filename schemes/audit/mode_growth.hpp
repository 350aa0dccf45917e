// The factor by which a step multiplies one Fourier mode.
#pragma once

#include <complex>

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// A uniform flow U carries a weak shear wave v = exp(i k x) through a periodic box. The wave obeys Oseen's
/// equations, and so a' = lambda a with lambda = -nu k^2 - i U k. All other modes are removed after each
/// step.
class ModeGrowth {
 public:
  /// `real_part` is that of z = lambda dt. Throws InputError if the scheme refuses the box.
  ModeGrowth(const Subject& subject, double real_part);

  /// The largest modulus of the scheme's roots. It is NaN if a step cannot be solved.
  double at(double imaginary_part);

 private:
  using Complex = std::complex<double>;

  Complex amplitude_of(const Velocity& u) const;
  std::vector<Complex> amplitudes(double speed);

  const Scheme& scheme_;
  Problem problem_;
  RunSettings settings_;
  std::optional<Discretisation> on_;
  Velocity along_x_;
  Velocity cosine_;
  Velocity sine_;
  double wavenumber_ = 0;  // as the discrete convection has it
};

}  // namespace nsverify
