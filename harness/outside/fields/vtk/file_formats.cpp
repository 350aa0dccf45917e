#include "harness/outside/fields/vtk/file_formats.hpp"

#include <fmt/ranges.h>
#include <vtkCompositeDataIterator.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkGenericDataObjectReader.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkOpenFOAMReader.h>
#include <vtkStringOutputWindow.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLGenericDataObjectReader.h>
#include <vtkXMLUtilities.h>

#include <algorithm>
#include <boost/regex.hpp>
#include <map>

#include "harness/outside/fields/solution_file.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/expression.hpp"

namespace nsverify::solution_files {
namespace {

namespace fs = std::filesystem;

// VTK's readers go on after an error, and only print it. The legacy reader calls a short file a warning.
template <class Read>
void with_errors_refused(Read read) {
  vtkNew<vtkStringOutputWindow> messages;
  vtkOutputWindow::SetInstance(messages);
  read();
  static const boost::regex message(R"((ERROR|Warning): In [^\n]*\n(?:\w+ \(0x\w+\): )?([^\n]*))");
  const std::string text = messages->GetOutput();
  for (boost::sregex_iterator match(text.begin(), text.end(), message), end; match != end; ++match) {
    if (match->str(1) == "ERROR" || lower_case(match->str(2)).find("error") != std::string::npos)
      refuse("it cannot be read. VTK says: {}", trim(valid_utf8(match->str(2).substr(0, 300))));
  }
}

void require_readable(const fs::path& path) {
  std::error_code failed;
  const std::uintmax_t bytes = fs::file_size(path, failed);
  if (failed) refuse("cannot read the file: {}", failed.message());
  if (bytes == 0) refuse("the file is empty");
  if (bytes > max_solution_bytes)
    refuse("the file is larger than the limit of {} GiB", max_solution_bytes >> 30);
}

double chosen_time(const std::vector<double>& times, std::optional<double> wanted) {
  constexpr std::size_t most_listed = 12;
  if (!wanted) return std::ranges::max(times);
  const double nearest = std::ranges::min(times, {}, [&](double time) { return std::abs(time - *wanted); });
  if (is_same_time(nearest, *wanted)) return nearest;
  refuse("it has no time {}, but only {}", *wanted,
         times.size() <= most_listed ? fmt::format("{}", fmt::join(times, ", "))
                                     : fmt::format("{} times from {} to {}, of which {} is the nearest",
                                                   times.size(), times.front(), times.back(), nearest));
}

void add_blocks(vtkDataObject* object, FileContent& content) {
  if (object == nullptr) return;
  // OpenFOAM and ParaView call it TimeValue, and deal.II and VisIt call it TIME.
  for (const char* name : {"TimeValue", "TIME", "Time", "time"}) {
    vtkDataArray* stamp = object->GetFieldData()->GetArray(name);
    if (content.time || stamp == nullptr || stamp->GetNumberOfValues() != 1) continue;
    // The 0.1 of single precision is meant as 0.1.
    const double time = stamp->GetTuple1(0);
    content.time =
        stamp->GetDataType() == VTK_FLOAT ? std::stod(fmt::format("{}", static_cast<float>(time))) : time;
  }
  if (auto* data = vtkDataSet::SafeDownCast(object)) content.blocks.emplace_back(data);
  if (auto* composite = vtkCompositeDataSet::SafeDownCast(object)) {
    const auto leaves = vtk::TakeSmartPointer(composite->NewIterator());
    for (leaves->InitTraversal(); leaves->IsDoneWithTraversal() == 0; leaves->GoToNextItem())
      add_blocks(leaves->GetCurrentDataObject(), content);
  }
}

void add_single_file(const fs::path& path, FileContent& content) {
  require_readable(path);
  vtkNew<vtkGenericDataObjectReader> legacy;
  legacy->ReadAllScalarsOn();
  legacy->ReadAllVectorsOn();
  legacy->ReadAllTensorsOn();
  legacy->ReadAllFieldsOn();
  legacy->SetFileName(path.c_str());
  vtkNew<vtkXMLGenericDataObjectReader> xml;
  xml->SetFileName(path.c_str());
  vtkAlgorithm* reader = xml;
  if (same_name(path.extension().string(), ".vtk")) reader = legacy;
  with_errors_refused([&] { reader->Update(); });
  add_blocks(reader->GetOutputDataObject(0), content);
}

// The reader of this list of files is ParaView's, and no part of VTK.
FileContent read_collection(const fs::path& path, std::optional<double> wanted) {
  require_readable(path);
  vtkSmartPointer<vtkXMLDataElement> root;
  with_errors_refused([&] { root.TakeReference(vtkXMLUtilities::ReadElementFromFile(path.c_str())); });
  vtkXMLDataElement* list = root == nullptr ? nullptr : root->FindNestedElementWithName("Collection");
  std::map<std::optional<double>, std::vector<fs::path>> files;
  for (int i = 0; list != nullptr && i < list->GetNumberOfNestedElements(); ++i) {
    const char* file = list->GetNestedElement(i)->GetAttribute("file");
    const char* time = list->GetNestedElement(i)->GetAttribute("timestep");
    if (file != nullptr)
      files[time != nullptr ? std::optional(read_number(time)) : std::nullopt].emplace_back(file);
  }
  if (files.empty()) refuse("it lists no files");
  std::vector<double> times;
  for (const auto& [time, names] : files) {
    if (time) times.push_back(*time);
  }
  FileContent content{.time = times.empty() ? std::nullopt : std::optional(chosen_time(times, wanted))};
  for (const fs::path& file : files.at(content.time))
    at_place(file.string(), [&] { add_single_file(path.parent_path() / file, content); });
  return content;
}

using CaseReader = vtkSmartPointer<vtkOpenFOAMReader>;

// Returns null unless the folder has a mesh.
CaseReader open_case(const fs::path& folder) {
  if (!is_directory(folder / "constant")) return nullptr;
  auto reader = CaseReader::New();
  reader->SetFileName((absolute(folder) / "case.foam").c_str());  // only its folder counts
  reader->CreateCellToPointOff();
  reader->DecomposePolyhedraOff();
  with_errors_refused([&] { reader->UpdateInformation(); });
  return reader;
}

std::vector<double> times_of(const CaseReader& reader) {
  vtkDoubleArray* times = reader == nullptr ? nullptr : reader->GetTimeValues();
  if (times == nullptr) return {};
  return {times->GetPointer(0), times->GetPointer(0) + times->GetNumberOfValues()};
}

// A parallel run leaves its fields in the folders processor0, processor1 and so on.
FileContent read_case(const fs::path& folder, std::optional<double> wanted) {
  const CaseReader whole = open_case(folder);
  std::vector<CaseReader> readers;
  while (const CaseReader part = open_case(folder / fmt::format("processor{}", readers.size())))
    readers.push_back(part);
  const std::vector<double> own_times = times_of(whole);
  std::vector<double> times = own_times;
  if (!readers.empty()) std::ranges::copy(times_of(readers[0]), std::back_inserter(times));
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.empty()) refuse("this folder is no OpenFOAM case: it lacks constant/, or a folder for a time");
  FileContent content{.time = chosen_time(times, wanted)};
  if (std::ranges::count(own_times, *content.time) > 0) readers = {whole};
  for (const CaseReader& reader : readers) {
    with_errors_refused([&] { reader->UpdateTimeStep(*content.time); });
    add_blocks(reader->GetOutput(), content);
  }
  return content;
}

}  // namespace

FileContent read_mesh_file(const fs::path& path, std::optional<double> time) {
  const std::string extension = lower_case(path.extension().string());
  if (is_directory(path)) return read_case(path, time);
  if (extension == ".foam") return read_case(absolute(path).parent_path(), time);
  if (extension == ".pvd") return read_collection(path, time);
  FileContent content;
  add_single_file(path, content);
  if (content.time) chosen_time({*content.time}, time);
  return content;
}

}  // namespace nsverify::solution_files
