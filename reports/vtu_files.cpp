#include "reports/vtu_files.hpp"

#include "harness/support/text_file.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

constexpr std::size_t most_bytes_in_one_file = std::size_t{16} << 20;

// The named arrays of the first piece's points, as a parallel file declares them.
std::string declared_arrays(std::string_view text) {
  const std::size_t end = text.find("</PointData>");
  std::string declarations;
  for (std::size_t at = text.find("<DataArray", text.find("<PointData")); at < end;
       at = text.find("<DataArray", at + 1)) {
    declarations += fmt::format("<P{}/>\n", text.substr(at + 1, text.find(" format=", at) - at - 1));
  }
  return declarations;
}

// Returns the name of the file that a reader opens.
std::string write_whole_or_in_pieces(const std::filesystem::path& folder, const std::string& stem,
                                     std::string_view text) {
  constexpr std::string_view piece_start = "<Piece ";
  constexpr std::string_view piece_end = "</Piece>";
  const std::size_t first = text.find(piece_start);
  if (text.size() <= most_bytes_in_one_file || first == text.rfind(piece_start)) {
    write_file_atomically(folder / (stem + ".vtu"), text);
    return stem + ".vtu";
  }
  const std::string_view footer = text.substr(text.rfind(piece_end) + piece_end.size());
  std::string sources;
  for (std::size_t at = first, number = 0; at != std::string_view::npos;
       at = text.find(piece_start, at + 1)) {
    const std::string name = fmt::format("{}-piece-{}.vtu", stem, number++);
    write_file_atomically(
        folder / name,
        fmt::format("{}{}{}", text.substr(0, first),
                    text.substr(at, text.find(piece_end, at) + piece_end.size() - at), footer));
    sources += fmt::format("<Piece Source=\"{}\"/>\n", name);
  }
  write_file_atomically(folder / (stem + ".pvtu"), fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="PUnstructuredGrid" version="0.1">
<PUnstructuredGrid GhostLevel="0">
<PPointData Scalars="pressure" Vectors="velocity">
{}</PPointData>
<PPoints><PDataArray type="Float32" NumberOfComponents="3"/></PPoints>
{}</PUnstructuredGrid>
</VTKFile>
)",
                                                               declared_arrays(text), sources));
  return stem + ".pvtu";
}

}  // namespace

void write_vtu_files(const Outcome& outcome, const std::filesystem::path& folder) {
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    const auto& files = outcome.ladders[i].runs.back().result.vtu_files;
    if (files.empty()) continue;
    std::filesystem::create_directories(folder);
    const std::string stem = fmt::format("{}-{}", i + 1, file_name_part(outcome.ladders[i].setup().scheme));
    std::string list =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
    for (std::size_t k = 0; k < files.size(); ++k) {
      const std::string name =
          write_whole_or_in_pieces(folder, fmt::format("{}-{:03}", stem, k), files[k].second);
      list += fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", files[k].first, name);
    }
    write_file_atomically(folder / (stem + ".pvd"), list + "</Collection>\n</VTKFile>\n");
  }
}

}  // namespace nsverify
