// Compares an outcome with an earlier one.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// The values of an earlier output, which later ones must not be worse than.
class Baseline {
 public:
  /// Reads results.csv in the folder, or that file. Throws InputError, also if it has none of the ladders'
  /// runs.
  Baseline(const std::filesystem::path& path, const std::vector<Ladder>& ladders);

  /// Adds a check for each error and iteration count that both have, on the level where it is worst. It fails
  /// if another code has stopped printing the quantity.
  void check(Outcome& outcome) const;

  /// Throws InputError if a report in that folder, which must exist, would replace the baseline.
  void keep_out_of(const std::filesystem::path& output_folder) const;

 private:
  struct Earlier {
    Case setup;
    double h;
    double dt;
    double steps;
    Values values{};
  };

  /// Returns null if the baseline has no such run.
  const Earlier* find(const RunSettings& settings) const;

  std::vector<Earlier> runs_;
  std::filesystem::path file_;
};

}  // namespace nsverify
