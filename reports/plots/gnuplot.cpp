#include "reports/plots/gnuplot.hpp"

#include <unistd.h>

#include <fstream>
#include <future>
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
    for (const auto* extension : {".gp", ".dat", ".svg", ".pdf"})
      fs::remove(folder / (name + extension), ignored);
  }
}

struct PlotFormat {
  const char* extension;
  const char* ending;  // of a whole file: gnuplot does not notice a full disk
  const char* loss;
};
constexpr PlotFormat svg_format{".svg", "</svg>", "the report has no plots"};
constexpr PlotFormat pdf_format{".pdf", "%%EOF", "the plots have no PDF"};

// Returns what went wrong, or nothing. One process draws all, since starting it takes longer than a plot.
std::string run_gnuplot(const fs::path& folder, const std::set<std::string>& names, const PlotFormat& format,
                        const std::string& suffix) {
  try {
    const std::string variables =
        fmt::format("pdf = {:d}; suffix = {}", &format == &pdf_format, gnuplot_string(suffix));
    Strings words{find_program("gnuplot"), "--default-settings", "-e", variables};
    for (const auto& name : names) words.push_back(name + ".gp");
    const ProgramEnd gnuplot = run_to_end(words, folder);
    std::istringstream messages(gnuplot.err);
    std::string last_message;
    for (std::string line; std::getline(messages, line);) {
      if (!trim(line).empty()) last_message = trim(line);
    }
    return gnuplot.status == 0 ? "" : fmt::format("gnuplot failed, so {}: {}", format.loss, last_message);
  } catch (const InputError&) {
    return fmt::format("gnuplot is not installed, so {}; their scripts and data are written", format.loss);
  } catch (const std::system_error& error) {
    return fmt::format("gnuplot cannot be run, so {}: {}", format.loss, error.what());
  }
}

Drawing draw_in(const fs::path& folder, const std::set<std::string>& names, const PlotFormat& format) {
  const std::string suffix = fmt::format(".{}.part", getpid());
  Drawing drawing{.warning = run_gnuplot(folder, names, format, suffix)};
  for (const auto& name : names) {
    const fs::path picture = folder / (name + format.extension);
    const fs::path draft = picture.string() + suffix;
    std::ostringstream content;
    content << std::ifstream(draft).rdbuf();
    if (drawing.warning.empty() && trim(content.view()).ends_with(format.ending)) {
      fs::rename(draft, picture);
      drawing.drawn.insert(name);
      if (&format == &svg_format) drawing.pictures[name] = content.str();
    } else {
      fs::remove(draft);
      fs::remove(picture);  // it would show an earlier run
    }
  }
  if (drawing.warning.empty() && drawing.drawn != names)
    drawing.warning = "gnuplot left some plots unfinished";
  return drawing;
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

  // The PDFs are drawn at the same time, if a thread can be started.
  auto as_pdf = std::async([&] { return draw_in(folder, names, pdf_format); });
  Drawing drawing = draw_in(folder, names, svg_format);
  if (const std::string warning = as_pdf.get().warning; drawing.warning.empty()) drawing.warning = warning;
  return drawing;
}

}  // namespace nsverify
