#include "fem/solvers/gauss_seidel.hpp"

#include "fem/basics/row_product.hpp"
#include "fem/solvers/lu/dissection.hpp"

namespace nsverify::detail {

GaussSeidel::GaussSeidel(const Pattern& pattern, const Numbers& values, const std::vector<bool>& fixed) {
  constexpr int most_parts = 32;
  const int rows = pattern.rows();
  const Dissection cut(pattern, rows, most_parts);
  const auto group_of = [&](int row) {
    return cut.part_of[row] == Dissection::separator ? cut.parts : cut.part_of[row];
  };
  groups_.resize(cut.parts + 1);
  for (int row = 0; row < rows; ++row) groups_[group_of(row)].rows.push_back(row);
  for_each_part(cut.parts + 1, [&](int number) {
    Group& group = groups_[number];
    std::size_t entries = 0;
    for (const int row : group.rows) entries += pattern.row_starts[row + 1] - pattern.row_starts[row];
    for (Triangle* part : {&group.lower, &group.upper}) {
      part->pattern.columns.reserve(entries * 6 / 10);
      part->values.reserve(entries * 6 / 10);
    }
    for (const int row : group.rows) {
      double& inverse_diagonal = group.inverse_diagonal.emplace_back(0);
      for_row(pattern, row, [&](int column, int k) {
        if (!fixed.empty() && (fixed[row] || fixed[column])) return;
        if (column == row) {
          inverse_diagonal = 1 / values[k];
          return;
        }
        const bool earlier = column < rows && std::pair(group_of(column), column) < std::pair(number, row);
        Triangle& part = earlier ? group.lower : group.upper;
        part.pattern.columns.push_back(column);
        part.values.push_back(static_cast<float>(values[k]));
      });
      for (Triangle* part : {&group.lower, &group.upper})
        part->pattern.row_starts.push_back(static_cast<int>(part->values.size()));
    }
  });
}

void GaussSeidel::for_parts(const std::function<void(const Group&)>& sweep) const {
  for_each_part(static_cast<int>(groups_.size()) - 1, [&](int part) { sweep(groups_[part]); });
}

void GaussSeidel::forward_from_zero(const double* rhs, double* x, int components) const {
  const auto sweep = [=](const Group& group) {
    with_constant<3>(components, [&](auto d) {
      const RowProduct<d(), float> lower(group.lower.pattern, group.lower.values.data(), x);
      for (std::ptrdiff_t i = 0; const int row : group.rows) {
        at_node<d()>(x, row) = (at_node<d()>(rhs, row) - lower(i)) * group.inverse_diagonal[i];
        ++i;
      }
    });
  };
  for_parts(sweep);
  sweep(groups_.back());
}

void GaussSeidel::remainder(const double* x, double* residual, int components) const {
  const auto sweep = [=](const Group& group) {
    with_constant<3>(components, [&](auto d) {
      const RowProduct<d(), float> upper(group.upper.pattern, group.upper.values.data(), x);
      for (std::ptrdiff_t i = 0; const int row : group.rows) at_node<d()>(residual, row) = -upper(i++);
    });
  };
  for_parts(sweep);
  sweep(groups_.back());
}

void GaussSeidel::backward(const double* rhs, double* x, int components) const {
  const auto sweep = [=](const Group& group) {
    with_constant<3>(components, [&](auto d) {
      const RowProduct<d(), float> lower(group.lower.pattern, group.lower.values.data(), x);
      const RowProduct<d(), float> upper(group.upper.pattern, group.upper.values.data(), x);
      for (auto i = std::ssize(group.rows); i-- > 0;) {
        const int row = group.rows[i];
        at_node<d()>(x, row) =
            (at_node<d()>(rhs, row) - lower.reversed(i) - upper.reversed(i)) * group.inverse_diagonal[i];
      }
    });
  };
  sweep(groups_.back());
  for_parts(sweep);
}

}  // namespace nsverify::detail
