#include "fem/solvers/tiled_factors.hpp"

#include "fem/solvers/lu/substructured_lu.hpp"

namespace nsverify::detail {
namespace {

template <class StoredTile>
class TiledFactors : public ScalarSolver {
 public:
  explicit TiledFactors(SubstructuredLu<StoredTile> factors) : factors_(std::move(factors)) {}

  void set(const Pattern& pattern, const Numbers& values) override { factors_.set(pattern, values); }
  void solve(const double* rhs, double* x, int components) override { factors_.solve(rhs, x, components); }
  double factor_bytes() const override { return factors_.factor_bytes(); }

 private:
  SubstructuredLu<StoredTile> factors_;
};

}  // namespace

std::unique_ptr<ScalarSolver> tiled_factors(TilePrecision precision, MPI_Comm ranks, int owned,
                                            std::vector<int> numbers, std::vector<bool> fixed,
                                            double negligible) {
  const auto in = [&]<class StoredTile>(std::type_identity<StoredTile>) -> std::unique_ptr<ScalarSolver> {
    return std::make_unique<TiledFactors<StoredTile>>(
        SubstructuredLu<StoredTile>(ranks, owned, std::move(numbers), std::move(fixed), negligible));
  };
  if (precision == TilePrecision::packed) return in(std::type_identity<PackedTile>());
  if (precision == TilePrecision::single) return in(std::type_identity<Tile<float>>());
  return in(std::type_identity<Tile<double>>());
}

}  // namespace nsverify::detail
