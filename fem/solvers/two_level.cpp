#include "fem/solvers/two_level.hpp"

#include <Eigen/SparseCore>
#include <cmath>

namespace nsverify::detail {
namespace {

// Calls `visit(fine node, coarse node, weight)` once for each weight of the interpolation that is not zero.
template <class Visit>
void for_interpolation(const Tables& tables, Visit visit) {
  std::vector<Numbers> shapes;
  for (const Point& node : tables.velocity.shapes().nodes())
    shapes.push_back(tables.pressure.shapes().at(node, -1));
  const CellNodes& fine = tables.velocity.layout().cells();
  const CellNodes& coarse = tables.pressure.layout().cells();
  std::vector<bool> done(tables.velocity.layout().local());
  for (int cell = 0; cell < fine.cells(); ++cell) {
    for (int i = 0; i < fine.per_cell; ++i) {
      const int node = fine.of(cell)[i];
      for (int k = 0; !done[node] && k < coarse.per_cell; ++k) {
        if (std::abs(shapes[i][k]) > 1e-12) visit(node, coarse.of(cell)[k], shapes[i][k]);
      }
      done[node] = true;
    }
  }
}

SparseMatrix interpolation(const Tables& tables, bool transposed) {
  const int rows = transposed ? tables.pressure.layout().owned() : tables.velocity.layout().local();
  std::vector<Eigen::Triplet<double>> entries;
  for_interpolation(tables, [&](int fine, int coarse, double weight) {
    if (!transposed || coarse < rows)
      entries.emplace_back(transposed ? coarse : fine, transposed ? fine : coarse, weight);
  });
  Eigen::SparseMatrix<double, Eigen::RowMajor> matrix(
      rows, (transposed ? tables.velocity : tables.pressure).layout().local());
  matrix.setFromTriplets(entries.begin(), entries.end());
  const auto count = matrix.nonZeros();
  return {std::make_shared<Pattern>(Pattern{{matrix.outerIndexPtr(), matrix.outerIndexPtr() + rows + 1},
                                            {matrix.innerIndexPtr(), matrix.innerIndexPtr() + count}}),
          {matrix.valuePtr(), matrix.valuePtr() + count}};
}

}  // namespace

TwoLevel::TwoLevel(const Tables& tables, Method coarse_method, std::vector<bool> fixed)
    : tables_(tables),
      fine_(tables.velocity.layout()),
      coarse_(tables.pressure.layout()),
      fixed_(std::move(fixed)),
      prolongation_(interpolation(tables, false)),
      restriction_(interpolation(tables, true)),
      coarse_fixed_(coarse_nodes_that_touch_fixed_ones()),
      coarse_solver_(make(coarse_, coarse_method, coarse_fixed_)) {}

std::vector<bool> TwoLevel::coarse_nodes_that_touch_fixed_ones() const {
  Numbers touches(coarse_.local());
  for (int node = 0; node < coarse_.owned(); ++node)
    for_row(*restriction_.pattern, node, [&](int fine, int) { touches[node] += fixed_[fine] ? 1 : 0; });
  coarse_.update_ghosts(touches.data(), 1);
  return {touches.begin(), touches.end()};
}

// This rank's rows of A in P^T A P. A row of A P lies within the coarse rows that it is added to.
Numbers TwoLevel::galerkin_product(const Pattern& pattern, const Numbers& values) const {
  const Pattern& parents = *prolongation_.pattern;
  Numbers product(coarse_pattern_->columns.size());
  Numbers row_of_ap(coarse_.local());
  for (int row = 0; row < pattern.rows(); ++row) {
    for_row(pattern, row, [&](int column, int k) {
      for_row(parents, column,
              [&](int coarse, int l) { row_of_ap[coarse] += values[k] * prolongation_.values[l]; });
    });
    for_row(parents, row, [&](int coarse, int l) {
      for_row(*coarse_pattern_, coarse,
              [&](int column, int k) { product[k] += prolongation_.values[l] * row_of_ap[column]; });
    });
    for_row(*coarse_pattern_, parents.columns[parents.row_starts[row]],
            [&](int column, int) { row_of_ap[column] = 0; });
  }
  return product;
}

void TwoLevel::set(const Pattern& pattern, const Numbers& values) {
  if (!coarse_pattern_) coarse_pattern_ = make_pattern(coarse_.cells(), coarse_.local(), coarse_.cells());
  sweeps_.emplace(pattern, values, fixed_);
  coarse_solver_->set(*coarse_pattern_, galerkin_product(pattern, values));
}

void TwoLevel::set_matrix_free(const TensorForms::Sum& matrix) {
  jacobi_.emplace(tables_, matrix, fixed_);
  Numbers coarse = tables_.pressure.mass;
  multiply_by(coarse, matrix.mass);
  add_scaled(coarse, matrix.stiffness, tables_.pressure.stiffness);
  coarse_solver_->set(*tables_.pressure.pattern, coarse);
}

void TwoLevel::add_correction(int components) {
  for (Numbers* vector : {&coarse_rhs_, &correction_}) vector->resize(coarse_.local() * components);
  fine_.update_ghosts(residual_.data(), components);
  multiply(*restriction_.pattern, restriction_.values, residual_.data(), coarse_rhs_.data(), components);
  for (int node = 0; node < coarse_.owned(); ++node) {
    if (coarse_fixed_[node]) std::fill_n(&coarse_rhs_[node * components], components, 0);
  }
  coarse_solver_->solve(coarse_rhs_.data(), correction_.data(), components);
  coarse_.update_ghosts(correction_.data(), components);
  multiply(*prolongation_.pattern, prolongation_.values, correction_.data(), residual_.data(), components);
  add_scaled(iterate_, 1, residual_);
}

void TwoLevel::solve(const double* rhs, double* x, int components) {
  for (Numbers* vector : {&iterate_, &residual_}) vector->resize(fine_.local() * components);
  if (jacobi_) {
    std::ranges::fill(iterate_, 0);
    jacobi_->correct(rhs, iterate_, components);
    fine_.update_ghosts(iterate_.data(), components);
    jacobi_->residual(rhs, iterate_, residual_, components);
    add_correction(components);
    jacobi_->residual(rhs, iterate_, residual_, components);
    jacobi_->correct(residual_.data(), iterate_, components);
  } else {
    sweeps_->forward_from_zero(rhs, iterate_.data(), components);
    fine_.update_ghosts(iterate_.data(), components);
    sweeps_->remainder(iterate_.data(), residual_.data(), components);
    add_correction(components);
    sweeps_->backward(rhs, iterate_.data(), components);
  }
  std::copy_n(iterate_.begin(), fine_.owned() * components, x);
}

}  // namespace nsverify::detail
