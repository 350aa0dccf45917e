// The range and the ticks of an axis.
#pragma once

#include "reports/plots/plot.hpp"

namespace nsverify {

struct Scale {
  struct Tick {
    Phrase label;
    double value;
  };
  double low = 0;
  double high = 1;
  bool logarithmic = false;
  std::vector<Tick> ticks{};  ///< ascending

  /// 0 at `low`, and 1 at `high`.
  double share(double value) const;

  /// `name` is 'x' or 'y', and `options` are those of `set xtics`.
  std::string commands(char name, std::string_view options) const;
};

/// One that holds all `values`, of which there must be some. A linear one has a margin only if `padded`.
Scale scale_for(const Plot::Axis& axis, const std::vector<double>& values, bool padded);

}  // namespace nsverify
