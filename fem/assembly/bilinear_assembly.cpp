#include "fem/assembly/bilinear_assembly.hpp"

#include <map>
#include <mutex>

#include "fem/assembly/chain_rule.hpp"
#include "fem/assembly/form.hpp"

namespace nsverify::detail {
namespace {

// One component of a function, on one of a patch's halves.
struct Slot {
  int half;
  int component;
};

// A bilinear form's coefficients on a patch.
class JetProducts {
 public:
  JetProducts(const Jet& test, const Jet& trial, int halves, PointValues columns)
      : test_(test), trial_(trial), halves_(halves), columns_(std::move(columns)), is_used_(columns_.cols()) {
    for (int k = 0; k < columns_.cols(); ++k) is_used_(k) = has_nonzero(columns_.col(k));
  }

  // The coefficient between a test function's derivative x and the unknown's derivative y.
  auto of(Slot i, int x, Slot j, int y) const { return columns_.col(place(i, x, j, y)); }
  bool has(Slot i, int x, Slot j, int y) const { return is_used_(place(i, x, j, y)); }

  bool treats_components_alike() const {
    const int n = test_.components;
    if (n != trial_.components) return false;
    for (int k = 0; k < halves_ * n * halves_ * n; ++k) {
      const Slot i{k / n % halves_, k % n};
      const Slot j{k / (halves_ * n * n), k / (halves_ * n) % n};
      if (!is_like_the_first(i, j)) return false;
    }
    return true;
  }

 private:
  bool is_like_the_first(Slot i, Slot j) const {
    for (int x = -1; x < test_.derivatives(); ++x) {
      for (int y = -1; y < trial_.derivatives(); ++y) {
        const bool is_in_first = i.component == j.component && has({i.half, 0}, x, {j.half, 0}, y);
        if (has(i, x, j, y) != is_in_first) return false;
        if (is_in_first && i.component > 0 &&
            has_nonzero(of(i, x, j, y) - of({i.half, 0}, x, {j.half, 0}, y)))
          return false;
      }
    }
    return true;
  }

  int place(Slot i, int x, Slot j, int y) const {
    return (j.half * trial_.size() + trial_.at(j.component, y)) * halves_ * test_.size() +
           i.half * test_.size() + test_.at(i.component, x);
  }

  Jet test_;
  Jet trial_;
  int halves_;
  PointValues columns_;
  Eigen::Array<bool, 1, Eigen::Dynamic> is_used_;
};

// The derivatives of one order on the reference cell.
struct Order {
  Order(int derivative, int d)
      : first(derivative < 0   ? -1
              : derivative < d ? 0
                               : d),
        count(derivative < 0   ? 1
              : derivative < d ? d
                               : d * d) {}
  bool operator<(const Order& other) const { return first < other.first; }

  int first;
  int count;
};

// Multiplies two of the chain rule's factors. On a face, only one of the cells may be affine.
Eigen::ArrayXd product_of(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) {
  if (a.size() < b.size()) return product_of(b, a);
  if (b.size() == 0) return a;
  if (a.size() == b.size()) return a * b;
  return a * b.replicate(a.size() / b.size(), 1);
}

class BilinearAssembly {
 public:
  BilinearAssembly(const Region& region, FunctionKind trial, int derivatives, FunctionKind test)
      : tables_(region.tables),
        halves_(region.halves),
        test_(tables_.space_of(test)),
        trial_(tables_.space_of(trial)),
        of_test_{tables_.components_of(test), tables_.dimension},
        of_trial_{tables_.components_of(trial), tables_.dimension, derivatives},
        is_square_(test == trial),
        pattern_(tables_.pattern_between(test_, trial_, halves_ == 2)),
        first_patch_(region.patches.data()),
        weights_of_patches_(region.patches.size()) {}

  void add(const Kernel& kernel, const Patch& patch) {
    if (of_trial_.order > 1) require_cells_for_hessians(patch);
    const JetProducts products(of_test_, of_trial_, halves_,
                               KernelCall(tables_, kernel, patch)
                                   .coefficients(halves_ * of_trial_.size(), halves_ * of_test_.size()));
    if (is_square_ && patch.faces == nullptr && patch.halves[0].owned)
      weights_of_patches_[&patch - first_patch_] = weights_on(patch.halves[0], products);
    std::vector<ChainRule> chains;
    for (const CellBlock& half : patch.halves) chains.emplace_back(half, of_trial_.order, tables_.velocity);
    const bool is_scalar = products.treats_components_alike();
    const int rows = is_scalar ? 1 : of_test_.components;
    const int block = is_scalar ? 1 : rows * of_trial_.components;
    Numbers& entries = is_scalar ? scalar_ : blocks_;
    {
      const std::scoped_lock lock(one_thread_);
      entries.resize(pattern_->columns.size() * block);
    }
    for (int halves = 0; halves < halves_ * halves_; ++halves) {
      std::vector<Eigen::MatrixXd> matrices(block);
      for (int k = 0; k < block; ++k)
        matrices[k] = matrices_between({halves / halves_, k % rows}, {halves % halves_, k / rows}, patch,
                                       products, chains);
      add_matrices(patch, halves / halves_, halves % halves_, matrices, entries.data());
    }
  }

  AssembledForm finish() {
    Weights weights{};
    for (const Weights& part : weights_of_patches_)
      std::ranges::transform(weights, part, weights.begin(), std::plus<>());
    sum_over(tables_.ranks, weights);
    AssembledForm form{{}, {weights[0], weights[1]}};
    const auto add_term = [&](Numbers& entries, int rows, int columns) {
      if (max_over(tables_.ranks, static_cast<double>(!entries.empty())) == 0) return false;
      entries.resize(pattern_->columns.size() * rows * columns);
      form.terms.push_back({1, pattern_, std::make_shared<const Numbers>(std::move(entries)), rows, columns});
      if (halves_ == 1) return true;
      form.terms.back().add_to_owners = [ghosts = test_.layout().nodes().ghosts](double* values,
                                                                                 int components) {
        ghosts->add_to_owners(values, components);
      };
      return true;
    };
    add_term(scalar_, 1, 1);
    if (add_term(blocks_, of_test_.components, of_trial_.components))
      form.weights.grad_div = weights[2] - weights[1];
    return form;
  }

 private:
  using Weights = std::array<double, 3>;

  // By the orders of the test function's derivative and of the unknown's, a column for each pair of those.
  using Coefficients = std::map<std::pair<Order, Order>, PointValues>;

  Coefficients on_reference_cell(const JetProducts& products, const std::vector<ChainRule>& chains, Slot i,
                                 Slot j) const {
    Coefficients all;
    for (int x = -1; x < of_test_.derivatives(); ++x) {
      for (int y = -1; y < of_trial_.derivatives(); ++y) {
        if (!products.has(i, x, j, y)) continue;
        for (const ChainRule::Term& of_test : chains[i.half].terms_of(x)) {
          for (const ChainRule::Term& of_trial : chains[j.half].terms_of(y))
            add_product(products.of(i, x, j, y), of_test, of_trial, all);
        }
      }
    }
    return all;
  }

  void add_product(const Eigen::Ref<const Eigen::ArrayXd>& term, const ChainRule::Term& of_test,
                   const ChainRule::Term& of_trial, Coefficients& all) const {
    const Order a(of_test.reference, tables_.dimension);
    const Order b(of_trial.reference, tables_.dimension);
    PointValues& columns = all[{a, b}];
    if (columns.size() == 0) columns.setZero(term.size(), a.count * b.count);
    auto sum = columns.col((of_test.reference - a.first) * b.count + of_trial.reference - b.first);
    const Eigen::ArrayXd factor = product_of(of_test.factor, of_trial.factor);
    if (factor.size() == 0) {
      sum += term;
      return;
    }
    for (Eigen::Index row = 0; row < term.size(); row += factor.size())
      sum.segment(row, factor.size()) += term.segment(row, factor.size()) * factor;
  }

  const Form& form_for(const CellBlock& of_test, Order a, const CellBlock& of_trial, Order b) {
    std::vector<Form::Derivatives> terms(a.count * b.count);
    for (int k = 0; k < std::ssize(terms); ++k) terms[k] = {a.first + k / b.count, b.first + k % b.count};
    const Basis::ShapeTables& tests = test_.tables_on(of_test);
    const Basis::ShapeTables& trials = trial_.tables_on(of_trial, of_trial_.order > 1);
    const std::scoped_lock lock(one_thread_);
    return forms_.try_emplace({&tests, a, &trials, b}, test_, tests, trials, terms).first->second;
  }

  // The result is empty if the matrices are zero.
  Eigen::MatrixXd matrices_between(Slot i, Slot j, const Patch& patch, const JetProducts& products,
                                   const std::vector<ChainRule>& chains) {
    Eigen::MatrixXd sum;
    for (auto& [orders, coefficients] : on_reference_cell(products, chains, i, j)) {
      const Form& form = form_for(patch.halves[i.half], orders.first, patch.halves[j.half], orders.second);
      Eigen::MatrixXd part = form.cell_matrices(patch.halves[0], std::move(coefficients));
      if (sum.size() == 0) {
        sum = std::move(part);
      } else {
        sum += part;
      }
    }
    return sum;
  }

  // All numbers of an entry's block are added at once, since fetching the entry is most of the cost.
  void add_matrices(const Patch& patch, int test_half, int trial_half, std::vector<Eigen::MatrixXd>& matrices,
                    double* entries) const {
    if (std::ranges::all_of(matrices, [](const auto& matrix) { return matrix.size() == 0; })) return;
    const std::ptrdiff_t tests = test_.layout().cells().per_cell;
    const std::ptrdiff_t trials = trial_.layout().cells().per_cell;
    const CellBlock& cells = patch.halves[0];
    for (Eigen::MatrixXd& matrix : matrices) {
      if (matrix.size() == 0) matrix.setZero(tests * trials, cells.size);
    }
    with_constant<9>(static_cast<int>(matrices.size()), [&](auto block) {
      using Block = Eigen::Array<double, block(), 1>;
      std::array<const double*, block()> sources;
      for (int k = 0; k < block(); ++k) sources[k] = matrices[k].data();
      for (std::ptrdiff_t cell = 0, source = 0; cell < cells.size; ++cell) {
        for (std::ptrdiff_t i = 0; i < tests; ++i) {
          const std::ptrdiff_t row =
              halves_ == 1 ? cells.cell(static_cast<int>(cell)) * tests + i
                           : 2 * ((2 * (patch.faces->first + cell) + test_half) * tests + i) + trial_half;
          for (const std::ptrdiff_t position : std::span(&pattern_->positions[row * trials], trials)) {
            if (position >= 0)
              Eigen::Map<Block>(entries + position * block()) +=
                  Block::NullaryExpr([&](Eigen::Index k) { return sources[k][source]; });
            ++source;
          }
        }
      }
    });
  }

  // The means of the coefficients of u_i v_i, of their derivatives across axis i, and of those along it.
  Weights weights_on(const CellBlock& block, const JetProducts& products) const {
    Weights weights{};
    const int n = of_test_.components;
    const int d = tables_.dimension;
    for (int i = 0; i < n; ++i) {
      for (int x = -1; x < d; ++x) {
        if (!products.has({0, i}, x, {0, i}, x)) continue;
        const double mean = (block.weights * products.of({0, i}, x, {0, i}, x)).sum() / test_.volume / n;
        const bool is_across = x >= 0 && (n == 1 || x != i);
        weights[x < 0 ? 0 : is_across ? 1 : 2] += is_across ? mean / (n == 1 ? d : d - 1) : mean;
      }
    }
    return weights;
  }

  const Tables& tables_;
  int halves_;
  const ScalarSpace& test_;
  const ScalarSpace& trial_;
  Jet of_test_;
  Jet of_trial_;
  bool is_square_;
  std::shared_ptr<const Pattern> pattern_;
  std::map<std::tuple<const Basis::ShapeTables*, Order, const Basis::ShapeTables*, Order>, Form> forms_;
  Numbers scalar_;
  Numbers blocks_;
  const Patch* first_patch_;
  std::vector<Weights> weights_of_patches_;  // added up in their order, whatever the threads
  std::mutex one_thread_;
};

}  // namespace

AssembledForm assemble_bilinear(const Region& region, FunctionKind trial, int derivatives, FunctionKind test,
                                const Kernel& kernel) {
  BilinearAssembly assembly(region, trial, derivatives, test);
  region.for_patches([&](const Patch& patch) { assembly.add(kernel, patch); });
  return assembly.finish();
}

}  // namespace nsverify::detail
