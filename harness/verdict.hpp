#pragma once

#include <string>

namespace nsverify {

/// From best to worst.
enum class Verdict { pass, inconclusive, fail };

inline std::string to_string(Verdict verdict) {
  if (verdict == Verdict::pass) return "pass";
  return verdict == Verdict::fail ? "fail" : "inconclusive";
}

}  // namespace nsverify
