// A claim with its verdict.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/rates.hpp"
#include "harness/model/verdict.hpp"

namespace nsverify {

/// One claim about one ladder, and its verdict.
struct Check {
  std::size_t ladder = 0;  ///< index in the outcome
  std::string kind = "order";
  std::string quantity{};
  double expected = 0;
  std::optional<double> observed{};
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};

  /// A check on an order keeps the errors that were judged, and the fit to them.
  std::vector<Sample> samples{};
  bool from_differences = false;
  std::optional<Fit> fit{};
  double halvings = 0;      ///< of the finest size, that would settle it; 0 if not known
  std::string diagnosis{};  ///< what limits an order that did not pass
  std::string outlook{};    ///< how long settling it would take, which differs from run to run

  /// How the study says that it ends, if not in a pass.
  std::optional<Verdict> known_verdict{};
  std::string known_because{};

  bool hidden_by_floor = false;    ///< of the h or dt that is held fixed, so that more levels are no help
  bool from_further_runs = false;  ///< whether they changed the verdict on the ladder's own levels

  /// For a caller with evidence of its own: makes it inconclusive, for a reason that more levels would not
  /// remove.
  void withdraw(std::string why) {
    verdict = Verdict::inconclusive;
    halvings = 0;
    diagnosis = outlook = "";
    reason = std::move(why);
  }

  bool as_foreseen() const { return verdict == known_verdict.value_or(Verdict::pass); }

  /// What it counts as in the exit status. A known inconclusive that passes is only a notice, since a sharper
  /// judge may settle it. A known fail that passes has lost what the study was to show.
  Verdict weight() const {
    if (as_foreseen()) return Verdict::pass;
    return verdict == Verdict::pass && known_verdict == Verdict::fail ? Verdict::fail : verdict;
  }

  /// The reason, the diagnosis, and what the study says.
  std::string explanation() const {
    std::string text = diagnosis.empty() ? reason : reason + " " + diagnosis;
    if (!known_verdict) return text;
    if (!as_foreseen() && weight() == Verdict::pass)
      return text + " Notice: the study says that it ends inconclusive, and that entry can now be removed.";
    return text +
           (as_foreseen() ? " This is known: "
                          : " But the study says that it ends " + to_string(*known_verdict) + ": ") +
           known_because;
  }

  std::string with_outlook() const {
    if (outlook.empty()) return explanation();
    return explanation().insert(reason.size(), " " + outlook);
  }
};

/// A published or reference value, to be shown beside ours.
struct Quote {
  std::size_t ladder = 0;
  std::size_t level = 0;
  int step = 0;  ///< 0 for the run's own value
  std::string kind{};
  std::string source{};
  std::string quantity{};
  double value = 0;
  std::optional<Verdict> verdict{};  ///< empty if it is not judged
};

}  // namespace nsverify
