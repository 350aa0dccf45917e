#include "fem/assembly/kernel_calls.hpp"

#include <algorithm>
#include <cmath>

#include "fem/assembly/chain_rule.hpp"

namespace nsverify::detail {
namespace {

PointValues jets_of(const Tables& tables, const Input& input, const Patch& patch) {
  const ScalarSpace& space = tables.space_of(input.of);
  const int components = tables.components_of(input.of);
  require_size(input.values->size(), tables.function_size(input.of));
  PointValues first = space.evaluate(patch.halves[0], *input.values, components, input.derivatives > 0);
  if (input.derivatives == 0 || (input.derivatives == 1 && patch.halves.size() == 1)) return first;
  if (input.derivatives > 1) require_cells_for_hessians(patch);
  const PointValues rest =
      input.derivatives > 1 ? hessians_of(space, patch.halves[0], *input.values, components, tables.velocity)
                            : space.evaluate(patch.halves[1], *input.values, components, true);
  PointValues all(first.rows(), first.cols() + rest.cols());
  all << first, rest;
  return all;
}

// The result has one length for each cell or face.
Eigen::ArrayXd lengths_of(const Tables& tables, Input::Kind kind, const Patch& patch) {
  if (kind == Input::Kind::face_diameter) return patch.faces->diameters;
  const int d = tables.dimension;
  const CellBlock& first = patch.halves.front();
  const CellBlock& last = patch.halves.back();
  if (kind == Input::Kind::cell_height) {
    const Eigen::ArrayXd areas = first.weights.reshaped(first.size, Eigen::AutoSize).rowwise().sum();
    return (tables.element.simplex ? d : 1) * first.volumes.min(last.volumes) / areas;
  }
  const double cells_of_a_cube = tables.element.simplex ? std::tgamma(d + 1) : 1;
  const auto side = [&](double volume) {
    return d == 2 ? std::sqrt(cells_of_a_cube * volume) : std::cbrt(cells_of_a_cube * volume);
  };
  if (patch.halves.size() == 1) return first.volumes.unaryExpr(side);
  return (first.volumes.unaryExpr(side) + last.volumes.unaryExpr(side)) / 2;
}

PointValues values_of(const Tables& tables, const Input& input, const Patch& patch) {
  using enum Input::Kind;
  const CellBlock& block = patch.halves[0];
  if (input.kind == function) return jets_of(tables, input, patch);
  if (input.kind == formula) return block.sample(*input.formula, tables.components_of(input.of));
  if (input.kind == position) return block.points;
  if (patch.faces == nullptr && input.kind != cell_size)
    blame_scheme("a form on the cells asks for {}",
                 input.kind == normal ? "the normal" : "the size of a face");
  if (input.kind == normal) return patch.faces->normals;
  return lengths_of(tables, input.kind, patch).replicate(block.weights.size() / block.size, 1);
}

}  // namespace

Region Region::cells(const Tables& tables) {
  Region region{tables};
  for (const CellBlock& block : tables.blocks) region.patches.push_back({{&block, 1}});
  return region;
}

Region Region::boundary(const Tables& tables, const std::vector<int>& sides) {
  Region region{tables};
  if (sides.empty()) return region;
  for (const FaceBlock& block : tables.faces(Mesh::Faces::boundary)) {
    if (std::ranges::count(sides, block.side) > 0) region.patches.push_back({block.halves, &block});
  }
  return region;
}

Region Region::interior_faces(const Tables& tables) {
  Region region{tables, {}, 2};
  for (const FaceBlock& block : tables.faces(Mesh::Faces::interior))
    region.patches.push_back({block.halves, &block});
  return region;
}

void Region::for_patches(const std::function<void(const Patch&)>& visit) const {
  if (halves == 2) return tables.colours_of_interior_faces().for_each([&](int k) { visit(patches[k]); });
  if (!patches.empty() && patches.front().faces == nullptr) {
    return tables.velocity.for_blocks(
        tables.blocks, [&](const CellBlock& block) { visit(patches[&block - tables.blocks.data()]); });
  }
  for (const Patch& patch : patches) visit(patch);
}

void require_cells_for_hessians(const Patch& patch) {
  if (patch.faces != nullptr) blame_scheme("a form on faces takes second derivatives, which only cells have");
}

KernelCall::KernelCall(const Tables& tables, const Kernel& kernel, const Patch& patch)
    : kernel_(kernel), dimension_(tables.dimension), size_(patch.halves[0].weights.size()) {
  for (const Input& input : kernel.inputs) inputs_.push_back(values_of(tables, input, patch));
}

PointValues KernelCall::call(std::span<const double> trials, int columns, Eigen::Index rows) const {
  std::vector<PointValues> first_rows;
  first_rows.reserve(inputs_.size());
  Batch batch{dimension_, rows, {}, trials};
  for (const PointValues& input : inputs_)
    batch.inputs.push_back(rows == size_ ? input.data()
                                         : first_rows.emplace_back(input.topRows(rows)).data());
  PointValues factors(rows, columns);
  kernel_.evaluate(batch, factors.data());
  return factors;
}

PointValues KernelCall::coefficients(int trials, int tests) const {
  const Eigen::MatrixXd units = Eigen::MatrixXd::Identity(trials, trials);
  PointValues all = call(std::span(units.data(), units.size()), trials * tests, size_);
  require_linear(trials, tests, all);
  return all;
}

void KernelCall::require_linear(int trials, int tests, const PointValues& coefficients) const {
  Eigen::VectorXd trial(trials);
  for (int k = 0; k < trials; ++k) trial(k) = std::sin(1 + 2 * k);
  const Eigen::MatrixXd matrix = coefficients.row(0).reshaped(tests, trials);
  const Eigen::VectorXd image = call(std::span(trial.data(), trial.size()), tests, 1).transpose();
  if ((image - matrix * trial).norm() > 1e-8 * (matrix.norm() + image.norm()))
    blame_scheme(
        "a bilinear form is not linear in its first argument; pass a known function as a further one");
}

}  // namespace nsverify::detail
