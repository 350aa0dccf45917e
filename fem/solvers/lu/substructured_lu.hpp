// One matrix's LU factors, shared among threads or ranks.
#pragma once

#include <optional>

#include "fem/basics/communication.hpp"
#include "fem/basics/pattern.hpp"
#include "fem/solvers/lu/tiled_lu.hpp"

namespace nsverify::detail {

/// Each part, a thread's or a rank's, eliminates its interior. Every rank then factors the sum of their Schur
/// complements on the separator. So these are the whole matrix's factors, and as good on several ranks as on
/// one. A solve takes one sum over the ranks.
template <class StoredTile>
class SubstructuredLu {
 public:
  /// `numbers` are the global ones of the local rows, of which the first are `owned`.
  SubstructuredLu(MPI_Comm ranks, int owned, std::vector<int> numbers, std::vector<bool> fixed,
                  double negligible)
      : ranks_(ranks),
        owned_(owned),
        numbers_(std::move(numbers)),
        fixed_(std::move(fixed)),
        negligible_(negligible) {}

  /// The pattern must be the same every time.
  void set(const Pattern& pattern, const Numbers& values);
  /// `x` may be `rhs`.
  void solve(const double* rhs, double* x, int components);
  double factor_bytes() const;

 private:
  using Factors = TiledLu<StoredTile>;
  using Real = typename Factors::Real;

  struct Part {
    std::vector<int> border{};  // its rows in the separator
    std::optional<Factors> factors{};
  };

  void analyse(const Pattern& pattern);
  std::vector<int> number_the_separator(std::vector<int>& part_of);
  Part make_part(int part, const Pattern& pattern, const std::vector<int>& part_of,
                 const std::vector<int>& in_separator) const;

  MPI_Comm ranks_;
  int owned_;
  std::vector<int> numbers_;
  std::vector<bool> fixed_;
  double negligible_;
  std::vector<int> fixed_rows_;
  std::vector<Part> parts_;
  int separator_size_ = 0;
  std::vector<std::pair<int, int>> owned_in_separator_;  // a local row, and its row there
  std::vector<typename Factors::Source> within_separator_;
  std::optional<Factors> separator_;
  Numbers on_separator_;
};

}  // namespace nsverify::detail
