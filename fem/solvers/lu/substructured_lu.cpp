#include "fem/solvers/lu/substructured_lu.hpp"

#include <numeric>

#include "fem/solvers/lu/dissection.hpp"

namespace nsverify::detail {

// To the rows between the threads' parts, it adds those that any rank has as ghosts. Returns each local row's
// number there, or -1.
template <class StoredTile>
std::vector<int> SubstructuredLu<StoredTile>::number_the_separator(std::vector<int>& part_of) {
  part_of.resize(numbers_.size(), Dissection::separator);
  std::vector<int> shared;
  for (int row = 0; row < std::ssize(part_of); ++row) {
    if (part_of[row] == Dissection::separator && !fixed_[row]) shared.push_back(numbers_[row]);
  }
  shared = of_all_ranks(ranks_, shared);
  std::ranges::sort(shared);
  shared.erase(std::unique(shared.begin(), shared.end()), shared.end());
  separator_size_ = static_cast<int>(shared.size());

  std::vector<int> in_separator(numbers_.size(), -1);
  for (int row = 0; row < std::ssize(part_of); ++row) {
    const auto found = std::ranges::lower_bound(shared, numbers_[row]);
    if (found == shared.end() || *found != numbers_[row]) continue;
    part_of[row] = Dissection::separator;
    in_separator[row] = static_cast<int>(found - shared.begin());
    if (row < owned_) owned_in_separator_.emplace_back(row, in_separator[row]);
  }
  return in_separator;
}

template <class StoredTile>
auto SubstructuredLu<StoredTile>::make_part(int part, const Pattern& pattern, const std::vector<int>& part_of,
                                            const std::vector<int>& in_separator) const -> Part {
  std::vector<int> interior;
  std::vector<int> in_part(part_of.size(), -1);
  for (int row = 0; row < owned_; ++row) {
    if (part_of[row] != part || fixed_[row]) continue;
    in_part[row] = static_cast<int>(interior.size());
    interior.push_back(row);
  }
  Part made;
  const auto number_of = [&](int row) {
    if (in_part[row] < 0) {
      in_part[row] = static_cast<int>(interior.size() + made.border.size());
      made.border.push_back(in_separator[row]);
    }
    return in_part[row];
  };
  std::vector<typename Factors::Source> sources;
  for (int row = 0; row < pattern.rows(); ++row) {
    if (fixed_[row] || (part_of[row] != part && part_of[row] != Dissection::separator)) continue;
    for_row(pattern, row, [&](int column, int k) {
      if (!fixed_[column] && (part_of[row] == part || part_of[column] == part))
        sources.push_back({number_of(row), number_of(column), k});
    });
  }
  made.factors.emplace(sources, std::move(interior), static_cast<int>(made.border.size()), negligible_);
  return made;
}

template <class StoredTile>
void SubstructuredLu<StoredTile>::analyse(const Pattern& pattern) {
  constexpr int most_parts = 32;
  Dissection cut(pattern, owned_, size_of(ranks_) == 1 ? most_parts : 1);
  const std::vector<int> in_separator = number_the_separator(cut.part_of);
  parts_.resize(cut.parts);
  for_each_part(cut.parts,
                [&](int part) { parts_[part] = make_part(part, pattern, cut.part_of, in_separator); });
  for (int row = 0; row < pattern.rows(); ++row) {
    if (row < owned_ && fixed_[row]) fixed_rows_.push_back(row);
    if (in_separator[row] < 0) continue;
    for_row(pattern, row, [&](int column, int k) {
      if (in_separator[column] >= 0)
        within_separator_.push_back({in_separator[row], in_separator[column], k});
    });
  }
}

template <class StoredTile>
void SubstructuredLu<StoredTile>::set(const Pattern& pattern, const Numbers& values) {
  using Updates = std::vector<typename Factors::Update>;
  if (parts_.empty()) analyse(pattern);
  std::vector<Updates> complements(parts_.size());
  for_each_part(static_cast<int>(parts_.size()),
                [&](int part) { complements[part] = parts_[part].factors->factor(values); });
  Updates sum;
  for (const auto& [row, column, position] : within_separator_)
    sum.push_back({row, column, values[position]});
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const std::vector<int>& border = parts_[part].border;
    for (const auto& [row, column, value] : complements[part])
      sum.push_back({border[row], border[column], value});
  }

  // What was dropped decides its pattern, so it is ordered anew.
  std::vector<typename Factors::Source> sources;
  Numbers entries;
  for (const auto& [row, column, value] : of_all_ranks(ranks_, sum)) {
    sources.push_back({row, column, static_cast<int>(entries.size())});
    entries.push_back(value);
  }
  std::vector<int> rows(separator_size_);
  std::iota(rows.begin(), rows.end(), 0);
  separator_.emplace(sources, std::move(rows), 0, negligible_).factor(entries);
}

template <class StoredTile>
void SubstructuredLu<StoredTile>::solve(const double* rhs, double* x, int components) {
  const auto for_border = [&](Part& part, auto visit) {
    Real* value = part.factors->border().data();
    for (const int row : part.border) {
      for (int c = 0; c < components; ++c) visit(*value++, on_separator_[row * components + c]);
    }
  };
  const auto count = static_cast<int>(parts_.size());
  for_each_part(count, [&](int part) { parts_[part].factors->forward(rhs, components); });

  on_separator_.assign(separator_size_ * components, 0);
  for (const auto& [row, there] : owned_in_separator_)
    std::copy_n(rhs + row * components, components, &on_separator_[there * components]);
  for (Part& part : parts_) for_border(part, [](Real value, double& sum) { sum += value; });
  sum_over(ranks_, on_separator_);
  separator_->forward(on_separator_.data(), components);
  separator_->backward(on_separator_.data());

  for_each_part(count, [&](int part) {
    for_border(parts_[part], [](Real& value, double solution) { value = static_cast<Real>(solution); });
    parts_[part].factors->backward(x);
  });
  for (const auto& [row, there] : owned_in_separator_)
    std::copy_n(&on_separator_[there * components], components, x + row * components);
  for (const int row : fixed_rows_) std::copy_n(rhs + row * components, components, x + row * components);
}

template <class StoredTile>
double SubstructuredLu<StoredTile>::factor_bytes() const {
  double bytes = separator_->bytes();
  for (const Part& part : parts_) bytes += part.factors->bytes();
  return bytes;
}

template class SubstructuredLu<PackedTile>;
template class SubstructuredLu<Tile<float>>;
template class SubstructuredLu<Tile<double>>;

}  // namespace nsverify::detail
