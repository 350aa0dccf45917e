#include "fem/assembly/tensor_forms.hpp"

namespace nsverify::detail {

using Scratch = TensorBasis::Scratch;

bool TensorForms::pay_for(const Element& element, int dimension) {
  return dimension == 3 && !element.simplex && element.velocity_degree >= 3 &&
         element.continuous_pressure() && element.gauss_points == 0;
}

TensorForms::TensorForms(const Basis& velocity, const Basis& pressure, const QuadratureRule& rule,
                         const CellBlocks& blocks)
    : layout_(velocity.layout()),
      velocity_(velocity.layout(), rule),
      pressure_(pressure.layout(), rule),
      weights_(velocity.reference_weights()),
      points_(weights_.size()),
      batches_(batches_of(blocks, weights_)),
      colouring_(static_cast<int>(batches_.size()), 2, layout_.local(), [&](int batch) {
        return layout_.cells().of(batches_[batch].cells.first, batches_[batch].cells.size);
      }) {}

std::vector<TensorForms::Batch> TensorForms::batches_of(const CellBlocks& blocks,
                                                        const Eigen::VectorXd& weights) {
  std::vector<Batch> batches;
  for (const CellBlock& block : blocks) {
    for (int first = 0; first < block.size; first += lane_count) {
      Batch& batch =
          batches.emplace_back(Batch{{block.first + first, std::min(lane_count, block.size - first)},
                                     std::vector<Geometry>(block.affine ? 1 : weights.size())});
      for (int q = 0; auto& [inverse, metric, volume] : batch.geometry) {
        for (int lane = 0; lane < lane_count; ++lane) {
          const int row = q * block.size + std::min(first + lane, block.size - 1);
          volume(lane) = block.weights(row) / weights(q);
          for (int k = 0; k < 9; ++k) inverse[k](lane) = block.inverse_jacobians(row, k);
        }
        for (int k = 0; const auto& [a, b] : {std::pair{0, 0}, {3, 3}, {6, 6}, {0, 3}, {0, 6}, {3, 6}})
          metric[k++] = volume * (inverse[a] * inverse[b] + inverse[a + 1] * inverse[b + 1] +
                                  inverse[a + 2] * inverse[b + 2]);
        ++q;
      }
    }
  }
  return batches;
}

void TensorForms::for_batches(const std::function<void(int, Scratch&, Scratch&)>& visit) const {
  colouring_.for_each([&](int batch) {
    thread_local std::vector<Scratch> rooms;
    if (rooms.empty() || rooms[0].values.size() != points_) rooms.assign(2, Scratch(points_));
    visit(batch, rooms[0], rooms[1]);
  });
}

TensorForms::Transport TensorForms::transport_by(const Numbers& w) const {
  const Lanes zero = Lanes::Zero();
  Transport transport(batches_.size() * points_, {zero, zero, zero, zero});
  for_batches([&](int number, Scratch& at, Scratch&) {
    const Batch& batch = batches_[number];
    for (int axis = 0; axis < 3; ++axis) {
      velocity_.evaluate(batch.cells, w.data(), axis, 3, true, at);
      for (std::size_t q = 0; q < points_; ++q) {
        auto& factors = transport[number * points_ + q];
        for (int a = 0; a < 3; ++a) {
          const Lanes weighted =
              weights_[q] * batch.at(q).volume * batch.at(q).inverse_jacobian[3 * a + axis];
          factors[a] += weighted * at.values[q];
          factors[3] += weighted * at.slopes[a][q] / 2;
        }
      }
    }
  });
  return transport;
}

// The loops keep bare pointers, since after every vectorised store the compiler would fetch them again.
void TensorForms::apply_at_points(const Sum& sum, int batch, Scratch& at) const {
  const auto points = static_cast<std::ptrdiff_t>(points_);
  const double* const weights = weights_.data();
  const Geometry* const geometry = batches_[batch].geometry.data();
  const std::ptrdiff_t stride = batches_[batch].geometry.size() == 1 ? 0 : 1;
  Lanes* const u = at.values.data();
  Lanes* const x = at.slopes[0].data();
  Lanes* const y = at.slopes[1].data();
  Lanes* const z = at.slopes[2].data();
  Lanes* const tested = at.spare[0].data();
  const double mass = sum.mass;
  const double stiffness = sum.stiffness;
  for (std::ptrdiff_t q = 0; q < points; ++q)
    tested[q] = mass * weights[q] * geometry[q * stride].volume * u[q];
  for (const auto& [its_factor, transport] : sum.convections) {
    const double factor = its_factor;
    const auto* w = transport->data() + batch * points;
    for (std::ptrdiff_t q = 0; q < points; ++q)
      tested[q] += factor * (w[q][0] * x[q] + w[q][1] * y[q] + w[q][2] * z[q] + w[q][3] * u[q]);
  }
  at.values.swap(at.spare[0]);
  if (stiffness == 0) return;
  for (std::ptrdiff_t q = 0; q < points; ++q) {
    const auto& metric = geometry[q * stride].metric;
    const double scale = stiffness * weights[q];
    const Lanes a = scale * x[q];
    const Lanes b = scale * y[q];
    const Lanes c = scale * z[q];
    x[q] = metric[0] * a + metric[3] * b + metric[4] * c;
    y[q] = metric[3] * a + metric[1] * b + metric[5] * c;
    z[q] = metric[4] * a + metric[5] * b + metric[2] * c;
  }
}

void TensorForms::multiply(const Sum& sum, const double* x, double* y, int components) const {
  std::fill_n(y, layout_.owned() * components, 0);
  const bool slopes = sum.stiffness != 0 || !sum.convections.empty();
  for_batches([&](int batch, Scratch& at, Scratch&) {
    for (int c = 0; c < components; ++c) {
      velocity_.evaluate(batches_[batch].cells, x, c, components, slopes, at);
      apply_at_points(sum, batch, at);
      velocity_.test(batches_[batch].cells, y, c, components, sum.stiffness != 0, at);
    }
  });
}

void TensorForms::add_divergence(double factor, const double* u, double* y) const {
  for_batches([&](int number, Scratch& at, Scratch& divergence) {
    const Batch& batch = batches_[number];
    std::ranges::fill(divergence.values, Lanes::Zero());
    for (int axis = 0; axis < 3; ++axis) {
      velocity_.evaluate(batch.cells, u, axis, 3, true, at);
      for (std::size_t q = 0; q < points_; ++q) {
        for (int a = 0; a < 3; ++a)
          divergence.values[q] += batch.at(q).inverse_jacobian[3 * a + axis] * at.slopes[a][q];
      }
    }
    for (std::size_t q = 0; q < points_; ++q)
      divergence.values[q] *= factor * weights_[q] * batch.at(q).volume;
    pressure_.test(batch.cells, y, 0, 1, false, divergence);
  });
}

void TensorForms::add_transposed_divergence(double factor, const double* p, double* y) const {
  for_batches([&](int number, Scratch& at, Scratch& pressure) {
    const Batch& batch = batches_[number];
    pressure_.evaluate(batch.cells, p, 0, 1, false, pressure);
    for (std::size_t q = 0; q < points_; ++q) pressure.values[q] *= factor * weights_[q] * batch.at(q).volume;
    for (int axis = 0; axis < 3; ++axis) {
      for (std::size_t q = 0; q < points_; ++q) {
        at.values[q].setZero();
        for (int a = 0; a < 3; ++a)
          at.slopes[a][q] = batch.at(q).inverse_jacobian[3 * a + axis] * pressure.values[q];
      }
      velocity_.test(batch.cells, y, axis, 3, true, at);
    }
  });
}

}  // namespace nsverify::detail
