#include "harness/outside/fields/vtk/point_table.hpp"

#include <vtkDoubleArray.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>

#include <numeric>

#include "harness/outside/curves/number_table.hpp"
#include "harness/outside/fields/vtk/array_field.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify::solution_files {
namespace {

using Lines = std::array<std::vector<double>, 3>;

// Midway between the points. The outermost cells reach as far outwards as inwards.
std::vector<double> faces_around(const std::vector<double>& line) {
  if (line.size() == 1) return {line[0]};
  std::vector<double> faces{(3 * line[0] - line[1]) / 2};
  for (std::size_t i = 1; i < line.size(); ++i) faces.push_back((line[i - 1] + line[i]) / 2);
  faces.push_back(2 * line.back() - faces.back());
  return faces;
}

class PointTable : public SolutionFile {
 public:
  explicit PointTable(const std::filesystem::path& path)
      : table_(read_text_file(path, max_number_table_bytes)), cell_of_row_(table_.rows()) {
    CellGeometry geometry{.facts = {.cells = static_cast<long>(table_.rows())}};
    const Eigen::Matrix3Xd points = read_points();
    Lines lines;
    double grid_points = 1;
    double box = 1;
    for (int axis = 0; axis < 3; ++axis) {
      auto& line = lines[axis] = {points.row(axis).begin(), points.row(axis).end()};
      std::ranges::sort(line);
      line.erase(std::unique(line.begin(), line.end()), line.end());
      grid_points *= static_cast<double>(line.size());
      geometry.facts.is_flat[axis] = line.size() == 1;
      if (line.size() == 1) continue;
      ++geometry.facts.dimension;
      box *= line.back() - line.front();
    }
    if (geometry.facts.dimension == 0) refuse("all of its rows have the same point");
    const auto data = grid_points == static_cast<double>(table_.rows()) ? as_grid(points, lines, geometry)
                                                                        : as_scattered(points, box, geometry);
    if (const auto column = first_of({"volume", "area", "weight", "cell-volume"})) {
      geometry.volumes = values_of({*column}).transpose();
      geometry.facts.remark =
          fmt::format("points with the weights in {}", in_quotes(table_.name_of(*column)));
      if (!(geometry.volumes.minCoeff() > 0))
        refuse("{} must be positive", in_quotes(table_.name_of(*column)));
    }
    FileMeshFacts& facts = geometry.facts;
    facts.volume = geometry.volumes.sum();
    if (facts.h == 0)
      facts.h = std::pow(facts.volume / static_cast<double>(facts.cells), 1.0 / facts.dimension);
    mesh_.emplace(data, std::move(geometry));
    if (const auto column = first_of({"t", "time"})) {
      const auto [first, last] = std::ranges::minmax(table_.column(*column));
      if (first != last) refuse("it has the times from {} to {}; write one time to a file", first, last);
      time_ = first;
    }
  }

  std::optional<double> time() const override { return time_; }

  Strings arrays() const override {
    Strings names = table_.names();
    for (const std::string& name : table_.names()) {
      for (std::size_t length = 1; length < name.size(); ++length) {
        if (columns_of_vector(name.substr(0, length)).size() > 1 &&
            std::ranges::count(names, name.substr(0, length)) == 0) {
          names.push_back(name.substr(0, length));
          break;
        }
      }
    }
    return names;
  }

  std::unique_ptr<FileField> field(const std::string& array) override {
    const auto column = table_.find(array);
    return array_field({*mesh_, true, values_of(column ? std::vector{*column} : columns_of_vector(array))},
                       {});
  }

 private:
  std::optional<std::size_t> first_of(const Strings& names) const {
    for (const auto& name : names) {
      // T is a temperature, and t the time.
      const auto column = table_.find(name);
      if (column && table_.name_of(*column) != "T") return column;
    }
    return std::nullopt;
  }

  // U_x and U_y, or U:0 and U:1 as ParaView writes them. Other signs than letters and digits do not count.
  std::vector<std::size_t> columns_of_vector(const std::string& name) const {
    std::vector<std::size_t> columns;
    for (const std::string_view suffixes : {"xyz", "012", "123"}) {
      for (const char suffix : suffixes) {
        const auto column = table_.find(name + "_" + suffix);
        if (!column) break;
        columns.push_back(*column);
      }
      if (!columns.empty()) break;
    }
    return columns;
  }

  Eigen::Matrix3Xd read_points() const {
    Eigen::Matrix3Xd points = Eigen::Matrix3Xd::Zero(3, std::ssize(cell_of_row_));
    bool has_any = false;
    for (int axis = 0; axis < 3; ++axis) {
      const std::string name(1, "xyz"[axis]);
      const auto column = first_of({name, fmt::format("Points:{}", axis), name + "-coordinate"});
      if (column)
        points.row(axis) = Eigen::Map<const Eigen::RowVectorXd>(table_.column(*column).data(), points.cols());
      has_any = has_any || column;
    }
    if (!has_any)
      refuse("a table of points needs a column headed x, y or z, and this has {}", table_.listed_names());
    if (!points.allFinite()) refuse("one of its coordinates is not finite");
    return points;
  }

  vtkSmartPointer<vtkDataSet> as_grid(const Eigen::Matrix3Xd& points, const Lines& lines,
                                      CellGeometry& geometry) {
    const auto grid = vtkSmartPointer<vtkRectilinearGrid>::New();
    const Lines faces{faces_around(lines[0]), faces_around(lines[1]), faces_around(lines[2])};
    std::array<vtkNew<vtkDoubleArray>, 3> coordinates;
    double spacings = 1;
    for (int axis = 0; axis < 3; ++axis) {
      for (const double face : faces[axis]) coordinates[axis]->InsertNextValue(face);
      if (lines[axis].size() > 1)
        spacings *= (lines[axis].back() - lines[axis].front()) / static_cast<double>(lines[axis].size() - 1);
    }
    grid->SetDimensions(std::ssize(faces[0]), std::ssize(faces[1]), std::ssize(faces[2]));
    grid->SetXCoordinates(coordinates[0]);
    grid->SetYCoordinates(coordinates[1]);
    grid->SetZCoordinates(coordinates[2]);
    geometry.centres.resize(3, points.cols());
    geometry.volumes.setZero(points.cols());
    for (int row = 0; row < points.cols(); ++row) {
      double volume = 1;
      for (int axis = 2; axis >= 0; --axis) {
        const auto place = std::ranges::lower_bound(lines[axis], points(axis, row)) - lines[axis].begin();
        cell_of_row_[row] = cell_of_row_[row] * std::ssize(lines[axis]) + place;
        if (lines[axis].size() > 1) volume *= faces[axis][place + 1] - faces[axis][place];
      }
      if (std::exchange(geometry.volumes[cell_of_row_[row]], volume) > 0)
        refuse("line {}: its point is given twice", table_.line_of(row));
      geometry.centres.col(cell_of_row_[row]) = points.col(row);
    }
    geometry.facts.h = std::pow(spacings, 1.0 / geometry.facts.dimension);
    geometry.facts.remark = "points of a grid, weighted by their spacings";
    return grid;
  }

  vtkSmartPointer<vtkDataSet> as_scattered(const Eigen::Matrix3Xd& points, double box,
                                           CellGeometry& geometry) {
    std::iota(cell_of_row_.begin(), cell_of_row_.end(), 0);
    geometry.centres = points;
    geometry.volumes.setConstant(points.cols(), box / static_cast<double>(points.cols()));
    geometry.facts.remark = "points that fill no grid, with equal shares of the box around them";
    return vtkSmartPointer<vtkPolyData>::New();
  }

  Eigen::MatrixXd values_of(const std::vector<std::size_t>& columns) const {
    Eigen::MatrixXd values(columns.size(), table_.rows());
    for (int c = 0; c < values.rows(); ++c)
      values(c, cell_of_row_) =
          Eigen::Map<const Eigen::RowVectorXd>(table_.column(columns[c]).data(), values.cols());
    return values;
  }

  NumberTable table_;
  std::vector<Eigen::Index> cell_of_row_;
  std::optional<FileMesh> mesh_;
  std::optional<double> time_;
};

}  // namespace

std::unique_ptr<SolutionFile> open_point_table(const std::filesystem::path& path) {
  return std::make_unique<PointTable>(path);
}

}  // namespace nsverify::solution_files
