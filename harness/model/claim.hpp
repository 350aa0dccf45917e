// What a study file says should hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/ladder.hpp"
#include "harness/model/verdict.hpp"
#include "harness/support/toml_value.hpp"

namespace nsverify {

/// Picks ladders, and levels of them. What it does not name, it does not restrict.
struct Selector {
  std::optional<std::string> scheme{};
  std::optional<std::string> solver{};
  std::optional<std::string> element{};
  std::optional<double> viscosity{};
  std::vector<int> cells{};
  std::vector<double> dt{};

  /// How many levels it names, by their cells or else by their steps.
  std::size_t levels() const { return cells.empty() ? dt.size() : cells.size(); }
  bool names_level(std::size_t number, const RunSettings& settings) const;

  bool picks(const Case& setup) const;
  bool picks(const RunSettings& settings) const;
};

/// A `[[check]]` of a study file: what should hold besides the orders.
struct Claim {
  enum class Test {
    values,
    constant,
    non_increasing,
    equals,
    limited,
    ratio,
    uncertainty,
    curve,
    robustness
  };

  std::string kind{};  ///< published, reference, invariant, ratio, uncertainty or robustness
  Test test = Test::values;
  std::string place{};
  Selector where{};
  std::string quantity{};
  std::string source{};

  /// There is a value for each level of `where`, or one for the finest level, or one for each step from 1.
  std::vector<double> values{};
  /// Relative; one for each value. Values without one are shown and not judged.
  std::vector<double> tolerances{};

  std::string other_quantity{};  ///< of `equals`
  double limit = 0;              ///< of `limited`, `ratio`, `uncertainty` and `robustness`
  bool upper_limit = true;
  Selector over{};           ///< of `ratio`: how the denominator's run differs
  bool every_step = false;   ///< of `ratio`: strictly, at each step
  std::string judged_in{};   ///< of `values`: the title of the one ladder in which the tolerances count
  bool is_relative = false;  ///< of `uncertainty`: whether the limit is a share of the value
  /// The absolute uncertainty of a single value on the finest level. It stands in place of a tolerance.
  std::optional<double> data_uncertainty{};
  std::string file{};      ///< of `curve`, unless the study file has its values
  ReferenceCurve curve{};  ///< once that file has been read
};

/// A `[[known]]` of a study file: checks that end otherwise than in a pass, or runs that may break down.
struct Known {
  std::string place{};
  Selector where{};
  std::string kind{};  ///< of the checks
  Strings quantities{};
  std::optional<Verdict> verdict{};  ///< empty for a breakdown
  std::string why{};
};

Claim read_claim(const TomlValue& table);
Known read_known(const TomlValue& table);

}  // namespace nsverify
