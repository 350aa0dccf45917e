// The usual forms at high degrees on cubes, without their matrices.
#pragma once

#include "fem/assembly/quadrature.hpp"
#include "fem/assembly/tensor_basis.hpp"

namespace nsverify::detail {

class TensorForms {
 public:
  /// Below degree 3, and in the plane, a matrix's rows are short enough to be faster.
  static bool pay_for(const Element& element, int dimension);

  TensorForms(const Basis& velocity, const Basis& pressure, const QuadratureRule& rule,
              const CellBlocks& blocks);

  /// Of b(w, u, v), by batch and point, with the weight: w along the reference axes, and half of div w.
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
  struct Geometry {
    std::array<Lanes, 9> inverse_jacobian;  // reference axis * 3 + axis
    std::array<Lanes, 6> metric;            // its rows' products, times the volume: 00, 11, 22, 01, 02, 12
    Lanes volume;
  };

  struct Batch {
    CellBatch cells;
    std::vector<Geometry> geometry;  // one for all points, if the cells are affine

    const Geometry& at(std::size_t point) const { return geometry[geometry.size() == 1 ? 0 : point]; }
  };

  static std::vector<Batch> batches_of(const CellBlocks& blocks, const Eigen::VectorXd& weights);
  void for_batches(
      const std::function<void(int batch, TensorBasis::Scratch&, TensorBasis::Scratch&)>& visit) const;
  void apply_at_points(const Sum& sum, int batch, TensorBasis::Scratch& at) const;

  const Layout& layout_;
  TensorBasis velocity_;
  TensorBasis pressure_;
  Eigen::VectorXd weights_;
  std::size_t points_;
  std::vector<Batch> batches_;
  Colouring colouring_;
};

}  // namespace nsverify::detail
