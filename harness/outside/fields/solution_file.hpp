// Another code's solution file, as the module vtk/ reads and measures it.
#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "harness/model/run.hpp"
#include "harness/outside/fields/exact_field.hpp"

namespace nsverify {

constexpr long max_solution_cells = 50'000'000;
constexpr std::uintmax_t max_solution_bytes = std::uintmax_t{8} << 30;

struct FileMeshFacts {
  int dimension = 0;
  long cells = 0;
  long left_out = 0;  ///< ghost cells, and those of a lower dimension
  double volume = 0;  ///< or area, or length
  double h = 0;
  std::array<bool, 3> is_flat{};  ///< by axis: whether the mesh has no extent along it, or only one cell
  std::string remark{};           ///< on a table of points: how they are weighted
};

struct ArrayFacts {
  int components = 1;
  int degree = 0;         ///< of its shape functions; 0 for cell data
  bool has_twin = false;  ///< whether point data of the same name are passed over
  int digits = 0;         ///< the significant ones that the file keeps
  double rounding = 0;    ///< what their lack can change a value by
};

struct FieldError {
  double l2 = 0;
  double h1 = 0;  ///< the seminorm, of point data
  double linf = 0;
  double mean = 0;                ///< that was removed from the error
  std::array<double, 3> where{};  ///< the error is largest
};

/// Which of an array's components count, and whether the error's mean is removed.
struct FieldComparison {
  std::vector<int> components{};
  bool removes_mean = false;
};

/// One array on its mesh.
class FileField {
 public:
  virtual ~FileField() = default;
  virtual const FileMeshFacts& mesh() const = 0;
  virtual const ArrayFacts& facts() const = 0;

  virtual FieldError error(const ExactField& exact, double time, const FieldComparison& comparison) const = 0;
  virtual FieldError distance_to(const FileField& finer, const FieldComparison& comparison) const = 0;

  /// A scalar's error with its sign, or a vector's length. In 3D it is of the plane z = constant in which
  /// the `error` is largest. Empty for a line, and for scattered points.
  virtual Picture picture(const ExactField& exact, double time, const FieldComparison& comparison,
                          const FieldError& error) const = 0;
};

/// The arrays of one time. Its functions throw InputError.
class SolutionFile {
 public:
  virtual ~SolutionFile() = default;
  virtual std::optional<double> time() const = 0;
  virtual Strings arrays() const = 0;
  virtual std::unique_ptr<FileField> field(const std::string& array) = 0;
};

/// From a series it reads the given `time`, or else the last. Throws InputError.
extern "C" void nsverify_open_solution(const std::filesystem::path& path, std::optional<double> time,
                                       std::unique_ptr<SolutionFile>& file);

/// Whether it is a folder, or has the extension of one of VTK's formats. Any other is a table of points.
bool names_a_mesh_file(const std::filesystem::path& path);

/// Whether two times agree to the six digits that codes print by default.
bool is_same_time(double a, double b);

}  // namespace nsverify
