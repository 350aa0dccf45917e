#include "fem/assembly/velocity_matrices.hpp"

#include "fem/basics/matrix_term.hpp"

namespace nsverify::detail {
namespace {

class TensorTerm : public MatrixTerm {
 public:
  TensorTerm(std::shared_ptr<const Tables> tables, double largest)
      : tables_(std::move(tables)), largest_(largest) {}

  std::size_t size() const final { return tables_->velocity.mass.size(); }
  double largest_entry() const final { return largest_; }
  bool is_matrix_free() const final { return true; }

  void multiply_sum(const std::vector<WeightedTerm>& terms, const double* x, double* y,
                    int components) const final {
    TensorForms::Sum sum;
    for (const auto& [factor, term] : terms) dynamic_cast<const TensorTerm&>(*term).add_to(sum, factor);
    (sum.convections.empty() ? tables_->linear_tensor_forms : tables_->tensor_forms)
        ->multiply(sum, x, y, components);
  }

 protected:
  const Tables& tables() const { return *tables_; }

 private:
  virtual void add_to(TensorForms::Sum& sum, double factor) const = 0;

  std::shared_ptr<const Tables> tables_;
  double largest_;
};

class ConstantTerm : public TensorTerm {
 public:
  using Weight = double TensorForms::Sum::*;

  ConstantTerm(std::shared_ptr<const Tables> tables, const Numbers& entries, Weight weight)
      : TensorTerm(std::move(tables), largest_magnitude(entries)), entries_(entries), weight_(weight) {}

  const Numbers& entries() const override { return entries_; }

 private:
  void add_to(TensorForms::Sum& sum, double factor) const override { sum.*weight_ += factor; }

  const Numbers& entries_;
  Weight weight_;
};

// Its entries are about w times those of the divergence. They are assembled only if they are asked for.
class ConvectionTerm : public TensorTerm {
 public:
  ConvectionTerm(const std::shared_ptr<const Tables>& tables, const Numbers& w)
      : TensorTerm(tables, largest_magnitude(w) * tables->divergence.largest_entry),
        w_(w),
        transport_(tables->tensor_forms->transport_by(w)) {}

  const Numbers& entries() const override {
    if (entries_.empty())
      entries_ = tables().convection.assemble(tables().blocks, *tables().velocity.pattern, w_);
    return entries_;
  }

 private:
  void add_to(TensorForms::Sum& sum, double factor) const override {
    sum.convections.emplace_back(factor, &transport_);
  }

  Numbers w_;
  TensorForms::Transport transport_;
  mutable Numbers entries_;
};

MatrixValues constant_matrix(const std::shared_ptr<const Tables>& tables, const Numbers& entries,
                             ConstantTerm::Weight weight) {
  if (tables->tensor_forms) return MatrixValues(std::make_shared<ConstantTerm>(tables, entries, weight));
  return MatrixValues::sharing({tables, &entries});
}

}  // namespace

MatrixValues mass_matrix(const std::shared_ptr<const Tables>& tables) {
  return constant_matrix(tables, tables->velocity.mass, &TensorForms::Sum::mass);
}

MatrixValues stiffness_matrix(const std::shared_ptr<const Tables>& tables) {
  return constant_matrix(tables, tables->velocity.stiffness, &TensorForms::Sum::stiffness);
}

MatrixValues convection_matrix(const std::shared_ptr<const Tables>& tables, const Numbers& w) {
  if (tables->tensor_forms) return MatrixValues(std::make_shared<ConvectionTerm>(tables, w));
  return tables->convection.assemble(tables->blocks, *tables->velocity.pattern, w);
}

}  // namespace nsverify::detail
