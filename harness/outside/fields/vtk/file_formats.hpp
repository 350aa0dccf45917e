// Reads the data sets of one time, through VTK's readers.
#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <filesystem>
#include <optional>
#include <vector>

namespace nsverify::solution_files {

struct FileContent {
  std::vector<vtkSmartPointer<vtkDataSet>> blocks{};
  std::optional<double> time{};  ///< as the file states it
};

/// From a series it reads the given `time`, or else the last. Throws InputError.
FileContent read_mesh_file(const std::filesystem::path& path, std::optional<double> time);

}  // namespace nsverify::solution_files
