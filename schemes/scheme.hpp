#pragma once

#include "harness/bound.hpp"
#include "harness/registry.hpp"
#include "schemes/step.hpp"

namespace nsverify {

/// A time-stepping scheme. To add one, put a file in this folder with a class derived from this one and a
/// `Register` object; cnle.cpp is the example. A scheme keeps no state but its parameters.
class Scheme {
 public:
  using Registered = Scheme;
  static constexpr std::string_view kind = "scheme";

  virtual ~Scheme() = default;

  virtual State advance(const Step& step) const = 0;

  /// By quantity, for velocities of degree k.
  virtual Bounds bounds(double k) const = 0;

  /// The first is the default.
  virtual Strings elements() const { return taylor_hood; }

  /// How many states, from u^n back, it looks at.
  virtual std::size_t history_length() const { return 2; }
};

using Schemes = Registry<Scheme>;

}  // namespace nsverify
