#include "fem/assembly/tensor_forms.hpp"

namespace nsverify::detail {

using Scratch = TensorBasis::Scratch;

bool TensorForms::pay_for(const Element& element, int dimension) {
  return dimension == 3 && !element.simplex && element.velocity_degree >= 3 &&
         element.continuous_pressure() && element.gauss_points == 0;
}

TensorForms::TensorForms(const Basis& velocity, const Basis& pressure, const QuadratureRule& rule,
                         const CellBatches& batches)
    : layout_(velocity.layout()),
      velocity_(velocity.layout(), rule),
      pressure_(pressure.layout(), rule),
      weights_(Eigen::Map<const Eigen::VectorXd>(rule.weights.data(), std::ssize(rule.weights))),
      points_(weights_.size()),
      batches_(batches),
      metrics_(batches.geometries()),
      colouring_(batches.colouring(layout_)) {
  for (std::ptrdiff_t geometry = 0; geometry < batches.geometries(); ++geometry) {
    const Lanes* inverse = batches.inverse_jacobian(geometry);
    for (int k = 0; const auto& [a, b] : {std::pair{0, 0}, {3, 3}, {6, 6}, {0, 3}, {0, 6}, {3, 6}}) {
      metrics_[geometry][k++] =
          batches.volume(geometry) *
          (inverse[a] * inverse[b] + inverse[a + 1] * inverse[b + 1] + inverse[a + 2] * inverse[b + 2]);
    }
  }
}

void TensorForms::for_batches(const std::function<void(int, Scratch&, Scratch&)>& visit) const {
  colouring_.for_each([&](int batch) {
    thread_local std::vector<Scratch> rooms;
    if (rooms.empty() || std::ssize(rooms[0].values) < points_) rooms.assign(2, Scratch(points_));
    visit(batch, rooms[0], rooms[1]);
  });
}

TensorForms::Transport TensorForms::transport_by(const Numbers& w) const {
  const Lanes zero = Lanes::Zero();
  Transport transport(batches_.count() * points_, {zero, zero, zero, zero});
  for_batches([&](int number, Scratch& at, Scratch&) {
    const CellBatch& batch = batches_[number];
    for (int axis = 0; axis < 3; ++axis) {
      velocity_.evaluate(batch, w.data(), axis, 3, true, at);
      for (std::ptrdiff_t q = 0; q < points_; ++q) {
        auto& factors = transport[number * points_ + q];
        for (int a = 0; a < 3; ++a) {
          const Lanes weighted = weights_[q] * batches_.volume(batch.geometry(q)) *
                                 batches_.inverse_jacobian(batch.geometry(q))[3 * a + axis];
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
  const std::ptrdiff_t points = points_;
  const double* const weights = weights_.data();
  const Lanes* const volumes = &batches_.volume(batches_[batch].first_geometry);
  const Metric* const metrics = &metrics_[batches_[batch].first_geometry];
  const std::ptrdiff_t stride = batches_[batch].affine ? 0 : 1;
  Lanes* const u = at.values.data();
  Lanes* const x = at.slopes[0].data();
  Lanes* const y = at.slopes[1].data();
  Lanes* const z = at.slopes[2].data();
  Lanes* const tested = at.spare[0].data();
  const double mass = sum.mass;
  const double stiffness = sum.stiffness;
  for (std::ptrdiff_t q = 0; q < points; ++q) tested[q] = mass * weights[q] * volumes[q * stride] * u[q];
  for (const auto& [its_factor, transport] : sum.convections) {
    const double factor = its_factor;
    const auto* w = transport->data() + batch * points;
    for (std::ptrdiff_t q = 0; q < points; ++q)
      tested[q] += factor * (w[q][0] * x[q] + w[q][1] * y[q] + w[q][2] * z[q] + w[q][3] * u[q]);
  }
  at.values.swap(at.spare[0]);
  if (stiffness == 0) return;
  for (std::ptrdiff_t q = 0; q < points; ++q) {
    const Metric& metric = metrics[q * stride];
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
      velocity_.evaluate(batches_[batch], x, c, components, slopes, at);
      apply_at_points(sum, batch, at);
      velocity_.test(batches_[batch], y, c, components, sum.stiffness != 0, at);
    }
  });
}

void TensorForms::add_divergence(double factor, const double* u, double* y) const {
  for_batches([&](int number, Scratch& at, Scratch& divergence) {
    const CellBatch& batch = batches_[number];
    std::fill_n(divergence.values.begin(), points_, Lanes::Zero());
    for (int axis = 0; axis < 3; ++axis) {
      velocity_.evaluate(batch, u, axis, 3, true, at);
      for (std::ptrdiff_t q = 0; q < points_; ++q) {
        for (int a = 0; a < 3; ++a)
          divergence.values[q] +=
              batches_.inverse_jacobian(batch.geometry(q))[3 * a + axis] * at.slopes[a][q];
      }
    }
    for (std::ptrdiff_t q = 0; q < points_; ++q)
      divergence.values[q] *= factor * weights_[q] * batches_.volume(batch.geometry(q));
    pressure_.test(batch, y, 0, 1, false, divergence);
  });
}

void TensorForms::add_transposed_divergence(double factor, const double* p, double* y) const {
  for_batches([&](int number, Scratch& at, Scratch& pressure) {
    const CellBatch& batch = batches_[number];
    pressure_.evaluate(batch, p, 0, 1, false, pressure);
    for (std::ptrdiff_t q = 0; q < points_; ++q)
      pressure.values[q] *= factor * weights_[q] * batches_.volume(batch.geometry(q));
    for (int axis = 0; axis < 3; ++axis) {
      for (std::ptrdiff_t q = 0; q < points_; ++q) {
        at.values[q].setZero();
        for (int a = 0; a < 3; ++a)
          at.slopes[a][q] = batches_.inverse_jacobian(batch.geometry(q))[3 * a + axis] * pressure.values[q];
      }
      velocity_.test(batch, y, axis, 3, true, at);
    }
  });
}

}  // namespace nsverify::detail
