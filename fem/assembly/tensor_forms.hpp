// The usual forms at high degrees on cubes, without their matrices.
#pragma once

#include "fem/assembly/quadrature.hpp"
#include "fem/assembly/tensor_basis.hpp"

namespace nsverify::detail {

class TensorForms {
 public:
  /// Below degree 3, and in 2D, a matrix's rows are short enough to be faster.
  static bool pay_for(const Element& element, int dimension);

  TensorForms(const Basis& velocity, const Basis& pressure, const QuadratureRule& rule,
              const CellBatches& batches);

  /// The weighted factors of b(w, u, v), by batch and point: w along the reference axes, and half of div w.
  using Transport = std::vector<std::array<Lanes, 4>>;
  Transport transport_by(const Numbers& w) const;

  struct Sum {
    double mass = 0;
    double stiffness = 0;
    std::vector<std::pair<double, const Transport*>> convections{};
  };

  /// y = A x on the velocity's nodes, for each component.
  void multiply(const Sum& sum, const double* x, double* y, int components) const;

  /// y += factor B u, and y += factor B^T p.
  void add_divergence(double factor, const double* u, double* y) const;
  void add_transposed_divergence(double factor, const double* p, double* y) const;

 private:
  // The products of the inverse Jacobian's rows, times the volume: 00, 11, 22, 01, 02, 12.
  using Metric = std::array<Lanes, 6>;

  void for_batches(
      const std::function<void(int batch, TensorBasis::Scratch&, TensorBasis::Scratch&)>& visit) const;
  void apply_at_points(const Sum& sum, int batch, TensorBasis::Scratch& at) const;

  const Layout& layout_;
  TensorBasis velocity_;
  TensorBasis pressure_;
  Eigen::VectorXd weights_;
  std::ptrdiff_t points_;
  const CellBatches& batches_;
  std::vector<Metric> metrics_;  // by geometry
  Colouring colouring_;
};

}  // namespace nsverify::detail
