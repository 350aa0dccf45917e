// Pass, inconclusive or fail.
#pragma once

#include <string>

namespace nsverify {

/// An observed order may miss the expected one by this much.
constexpr double default_tolerance = 0.15;

/// They are ordered from best to worst.
enum class Verdict { pass, inconclusive, fail };

inline std::string to_string(Verdict verdict) {
  if (verdict == Verdict::pass) return "pass";
  return verdict == Verdict::fail ? "fail" : "inconclusive";
}

}  // namespace nsverify
