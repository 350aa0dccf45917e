// Has gnuplot draw the plots.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "reports/plots/plot.hpp"

namespace nsverify {

struct Drawing {
  std::set<std::string> drawn{};                  ///< the names of the plots that have an SVG file
  std::string warning{};                          ///< why the others have none, or why there is no PDF
  std::map<std::string, std::string> pictures{};  ///< the text of each SVG file
};

/// Writes each plot's script and data into `folder`, and has gnuplot draw it as SVG and PDF. The plots that
/// an earlier call left there are removed, and no other file.
Drawing draw_plots(const std::vector<Plot>& plots, const std::filesystem::path& folder);

}  // namespace nsverify
