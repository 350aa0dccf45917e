// What the audit of a scheme finds.
#pragma once

#include "harness/model/check.hpp"
#include "harness/model/ladder.hpp"
#include "harness/model/probe.hpp"
#include "harness/model/property.hpp"

namespace nsverify {

/// A row of findings.csv.
struct Mistake {
  std::string term = "unknown";
  std::string kind{};            ///< "weight" or "time"; empty if the term is unknown
  std::optional<double> size{};  ///< relative for a weight, and in steps for a time
  std::string sentence{};
};

/// A row of a scheme's data sheet.
struct Measurement {
  std::string name{};
  std::string value{};               ///< in a few words
  std::optional<Verdict> verdict{};  ///< empty if it was not run, or is only a number
  std::string reason{};              ///< whole sentences
  bool is_judged = false;            ///< whether its verdict counts
};

/// What one probe found.
struct ProbeResult {
  struct Row {
    Measurement measurement{};
    std::optional<Property> property{};  ///< that it bears on
    std::optional<Ladder> ladder{};      ///< of an order in dt
    std::vector<Check> checks{};         ///< on that ladder
  };

  std::vector<Row> rows{};
  std::vector<Mistake> mistakes{};
  Picture growth{};  ///< as in `DataSheet`
  bool has_explicit_diffusion = false;
  bool keeps_steady_flows = false;  ///< whether its steps add no error to a steady solution
  std::string caveat{};             ///< sentences on what a pass does not show
};

/// A row whose probe was not run, with the cause as a clause.
inline ProbeResult::Row not_run(std::string_view name, std::string_view cause) {
  return {{std::string(name), "not run", std::nullopt, fmt::format("It was not run: {}.", cause)}};
}

/// One scheme's audit. Its ladders and checks are among those of the outcome.
struct DataSheet {
  std::string scheme{};
  Verdict verdict = Verdict::inconclusive;
  std::string summary{};  ///< the verdict in words
  std::vector<Mistake> mistakes{};
  std::vector<Measurement> rows{};
  /// The factor by which a step multiplies a Fourier mode, over the plane of dt times its eigenvalue. It is
  /// NaN where the mode grows.
  Picture growth{};
};

/// Their sentences.
inline std::string in_words(const std::vector<Mistake>& mistakes) {
  std::string text;
  for (const Mistake& mistake : mistakes) text += (text.empty() ? "" : " ") + mistake.sentence;
  return text;
}

}  // namespace nsverify
