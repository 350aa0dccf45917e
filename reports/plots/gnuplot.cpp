#include "reports/plots/gnuplot.hpp"

#include <unistd.h>

#include <fstream>
#include <sstream>

#include "harness/outside/external/command_line.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/spawn.hpp"
#include "harness/support/text.hpp"
#include "harness/support/text_file.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = ".written-by-nsverify";

void remove_plots(const fs::path& folder, const std::set<std::string>& except) {
  std::ifstream manifest(folder / manifest_name);
  for (std::string name; std::getline(manifest, name);) {
    if (name != file_name_part(name) || except.contains(name)) continue;
    std::error_code ignored;
    for (const auto* extension : {".gp", ".dat", ".svg"}) fs::remove(folder / (name + extension), ignored);
  }
}

// Returns what went wrong, or nothing. One process draws all, since starting it takes longer than a plot.
std::string run_gnuplot(const fs::path& folder, const std::set<std::string>& names,
                        const std::string& suffix) {
  try {
    Strings words{find_program("gnuplot"), "--default-settings", "-e", "suffix = " + gnuplot_string(suffix)};
    for (const auto& name : names) words.push_back(name + ".gp");
    const ProgramEnd gnuplot = run_to_end(words, folder);
    std::istringstream messages(gnuplot.err);
    std::string last_message;
    for (std::string line; std::getline(messages, line);) {
      if (!trim(line).empty()) last_message = trim(line);
    }
    return gnuplot.status == 0 ? "" : "gnuplot failed, so the report has no plots: " + last_message;
  } catch (const InputError&) {
    return "gnuplot is not installed, so the report has no plots; their scripts and data are written";
  } catch (const std::system_error& error) {
    return fmt::format("gnuplot cannot be run, so the report has no plots: {}", error.what());
  }
}

}  // namespace

Drawing draw_plots(const std::vector<Plot>& plots, const fs::path& folder) {
  const Strings listed = names_of(plots);
  const std::set names(listed.begin(), listed.end());
  remove_plots(folder, names);
  fs::create_directories(folder);
  write_file_atomically(folder / manifest_name, join(listed, "\n") + "\n");
  if (plots.empty()) return {};
  for (const auto& plot : plots) {
    write_file_atomically(folder / (plot.name + ".gp"), gnuplot_script(plot));
    write_file_atomically(folder / (plot.name + ".dat"), gnuplot_data(plot));
  }

  const std::string suffix = fmt::format(".{}.part", getpid());
  Drawing drawing{.warning = run_gnuplot(folder, names, suffix)};
  for (const auto& name : names) {
    const fs::path picture = folder / (name + ".svg");
    const fs::path draft = picture.string() + suffix;
    // gnuplot does not notice a full disk.
    std::ifstream file(draft);
    const std::string content(std::istreambuf_iterator<char>(file), {});
    if (drawing.warning.empty() && trim(content).ends_with("</svg>")) {
      fs::rename(draft, picture);
      drawing.drawn.insert(name);
    } else {
      fs::remove(draft);
      fs::remove(picture);  // it would show an earlier run
    }
  }
  if (drawing.warning.empty() && drawing.drawn != names)
    drawing.warning = "gnuplot left some plots unfinished";
  return drawing;
}

}  // namespace nsverify
