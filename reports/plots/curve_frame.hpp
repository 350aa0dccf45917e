// The axes of a plot of curves, with their text.
#pragma once

#include "reports/plots/curve_styles.hpp"
#include "reports/plots/scale.hpp"

namespace nsverify {

class CurveFrame {
 public:
  CurveFrame(const Plot& plot, double key_height);

  std::vector<Trace> traces_of(const Plot& plot) const;
  std::string commands(const Canvas& canvas) const;

  Spot lower_left;
  Spot upper_right;

 private:
  Scale x_;
  Scale y_;
  std::vector<Phrase> x_lines_;
  std::vector<Phrase> y_lines_;
  double x_label_height_ = 0;
  bool slanted_ = false;
};

}  // namespace nsverify
