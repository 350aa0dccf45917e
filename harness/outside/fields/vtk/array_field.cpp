#include "harness/outside/fields/vtk/array_field.hpp"

#include <charconv>
#include <limits>

#include "harness/outside/fields/vtk/error_integrals.hpp"
#include "harness/outside/fields/vtk/error_picture.hpp"
#include "harness/outside/fields/vtk/field_probe.hpp"
#include "harness/support/errors.hpp"

namespace nsverify::solution_files {
namespace {

// Counts the digits of the shortest text that gives the number back.
template <class Real>
int significant_digits(Real value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return static_cast<int>(std::count_if(text.begin(), std::find(text.begin(), end, 'e'),
                                        [](char c) { return c >= '0' && c <= '9'; }));
}

// A file in text keeps the digits of its longest value. Fewer than three are taken to be round numbers.
int digits_of(const Eigen::MatrixXd& values, bool is_single) {
  constexpr Eigen::Index samples = 5000;
  constexpr int fewest_printed = 3;
  const int most = is_single ? 7 : 16;
  int digits = 0;
  for (Eigen::Index i = 0; i < values.size(); i += values.size() / samples | 1)
    digits = std::max(digits, is_single ? significant_digits(static_cast<float>(values(i)))
                                        : significant_digits(values(i)));
  return digits < fewest_printed ? most : std::min(digits, most);
}

ExactField zero_field(int components) {
  const auto evaluate = [](std::span<const double> /*points*/, double /*time*/, std::span<double> values) {
    std::ranges::fill(values, 0);
  };
  return {components, evaluate, evaluate};
}

class ArrayField : public FileField {
 public:
  ArrayField(MeshField field, Storage storage) : field_(std::move(field)) {
    const int digits = digits_of(field_.values, storage.is_single);
    const double largest = field_.values.array().isFinite().select(field_.values.array().abs(), 0).maxCoeff();
    facts_ = {.components = static_cast<int>(field_.values.rows()),
              .degree = field_.on_cells ? 0 : field_.mesh.degree(),
              .has_twin = storage.has_twin,
              .digits = digits,
              .rounding = 5 * std::pow(10, -digits) * largest};
  }

  const FileMeshFacts& mesh() const override { return field_.mesh.facts(); }
  const ArrayFacts& facts() const override { return facts_; }

  FieldError error(const ExactField& exact, double time, const FieldComparison& comparison) const override {
    return error_of(compared(comparison), exact, time, comparison.removes_mean);
  }

  // Point data are integrated over the finer mesh, on whose cells both are smooth if the meshes are nested.
  // Cell data are compared at the coarser centres, around which the finer values are denser.
  FieldError distance_to(const FileField& finer, const FieldComparison& comparison) const override {
    const auto& other = dynamic_cast<const ArrayField&>(finer);
    if (other.facts_.components != facts_.components || other.field_.on_cells != field_.on_cells)
      refuse("the next level's array is of another kind");
    MeshField coarse = compared(comparison);
    const MeshField fine = other.compared(comparison);
    if (coarse.mesh.equals(fine.mesh)) {
      coarse.values -= fine.values;
      return error_of(coarse, zero_field(static_cast<int>(fine.values.rows())), 0, comparison.removes_mean);
    }
    if (fine.mesh.data().GetNumberOfCells() == 0)
      refuse("points that fill no grid can be compared only with the same points");
    const FieldProbe probe(coarse.on_cells ? fine : coarse);
    return error_of(coarse.on_cells ? coarse : fine, probe.as_exact_field(), 0, comparison.removes_mean);
  }

  Picture picture(const ExactField& exact, double time, const FieldComparison& comparison,
                  const FieldError& error) const override {
    return error_picture(compared(comparison), exact, time, error);
  }

 private:
  MeshField compared(const FieldComparison& comparison) const {
    return {field_.mesh, field_.on_cells, field_.values(comparison.components, Eigen::indexing::all)};
  }

  MeshField field_;
  ArrayFacts facts_;
};

}  // namespace

std::unique_ptr<FileField> array_field(MeshField field, Storage storage) {
  return std::make_unique<ArrayField>(std::move(field), storage);
}

}  // namespace nsverify::solution_files
