// Pictures of a flow, and its VTU files.
#pragma once

#include <map>
#include <string>

#include "fem/basics/further_functions.hpp"
#include "fem/measures/transfer.hpp"
#include "harness/model/run.hpp"

namespace nsverify {

/// About 60,000 square ones over the box's extent in x and y.
std::array<int, 3> pixels_for(const Box& box);

/// The digits are those of the largest value. More would only swell run.json.
void round_to_five_digits(Numbers& values);

/// Samples velocities on those pixels, and in 3D on its middle plane in z.
class Camera {
 public:
  Camera(const Space& space, const Box& box);

  /// The vorticity and the speed, which are NaN outside the domain, and in 2D the stream function.
  std::map<std::string, Picture> pictures_of(const Velocity& u) const;

  /// It shows a scalar's value, or a vector's length.
  Picture picture_of(const FurtherFunction& function) const;

 private:
  const Space& space_;
  Box box_;
  std::array<int, 3> pixels_;
  PointEvaluator probe_;
};

/// A flow as the text of a VTU file. All ranks must call it, and the first gets the text.
std::string vtu_text(const Space& space, const Flow& flow, const FurtherFunctions& fields = {});

/// This is the signature that release 0.1 had.
inline std::string vtu_text(const Space& space, const Problem& /*problem*/, int /*cells*/, const Flow& flow) {
  return vtu_text(space, flow);
}

}  // namespace nsverify
