#include "fem/penalty_forms.hpp"

#include <cmath>
#include <numeric>

#include "fem/assembly/faces.hpp"
#include "fem/basics/row_product.hpp"

namespace nsverify {
namespace {

using detail::Face;
using Type = Boundary::Type;

double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Point combine(double x, const Point& a, double y = 0, const Point& b = {}) {
  return {x * a[0] + y * b[0], x * a[1] + y * b[1], x * a[2] + y * b[2]};
}

double pressure_weight(const Face& face, const PenaltyWeights& weights, double viscosity) {
  return weights.gamma_p * face.cell_size * face.cell_size * face.cell_size /
         std::max(viscosity, face.cell_size * weights.speed);
}

// On the jumps of u's gradient, which is continuous along the face. Returns its value at v = u.
template <int d>
double add_jump_penalty(const Face& face, const PenaltyWeights& weights, const Numbers& w, const Numbers& u,
                        Numbers& load) {
  constexpr int most_nodes = 30;  // of two cubic tetrahedra
  using Vector = detail::NodeValues<d>;
  const int nodes = face.size();
  std::array<Vector, most_nodes> tested;
  std::fill_n(tested.begin(), nodes, Vector::Zero());
  double energy = 0;
  for (int q = 0; q < std::ssize(face.weights); ++q) {
    const double* values = &face.values[q * nodes];
    const double* slopes = &face.slopes[q * nodes];
    Vector flow = Vector::Zero();
    Vector jump = Vector::Zero();
    for (int i = 0; i < nodes; ++i) {
      flow += values[i] * detail::at_node<d>(w.data(), face.nodes[i]);
      jump += slopes[i] * detail::at_node<d>(u.data(), face.nodes[i]);
    }
    const double across = (flow * detail::at_node<d>(face.normals[q].data(), 0)).sum();
    const Vector force = weights.gamma_u * face.diameter * face.diameter * face.weights[q] *
                         (std::abs(across) + weights.speed * weights.epsilon) * jump;
    for (int i = 0; i < nodes; ++i) tested[i] += slopes[i] * force;
    energy += (force * jump).sum();
  }
  for (int i = 0; i < nodes; ++i) {
    if (face.nodes[i] * d < std::ssize(load)) detail::at_node<d>(load.data(), face.nodes[i]) += tested[i];
  }
  return face.owned ? energy : 0;
}

// A quadrature point of the boundary.
struct WallPoint {
  const Face& face;
  int q;
  bool slip;
  Point g;

  double weight() const { return face.weights[q]; }
  const Point& normal() const { return face.normals[q]; }
  // A slip wall keeps only the normal parts.
  Point kept(const Point& vector) const { return slip ? combine(dot(vector, normal()), normal()) : vector; }
};

// A boundary that is no outflow.
struct Wall {
  bool slip;
  AnalyticField velocity;
  std::vector<const Face*> faces{};
  Numbers points{};  // as a tape takes them
};

}  // namespace

struct PenaltyForms::Data {
  Data(const detail::Tables& tables, const Problem& problem, double viscosity)
      : faces(tables),
        interior_colours(static_cast<int>(faces.interior.size()), detail::rows_of_a_task,
                         tables.velocity.layout().local(),
                         [&](int k) -> std::span<const int> { return faces.interior[k].nodes; }),
        transport(tables.velocity, tables.dimension, 0),
        d(tables.dimension),
        oseen(!problem.advection.empty()),
        enclosed(!problem.has_outflow()) {
    for (const auto& boundary : problem.boundaries) {
      const bool open = boundary.type == Type::outflow;
      if (!open) walls.push_back({boundary.type == Type::slip, AnalyticField(boundary.velocity, viscosity)});
      for (const Face& face : faces.boundary) {
        if (face.side == boundary.side) (open ? outflow : walls.back().faces).push_back(&face);
      }
      for (int axis = 0; !open && axis < d; ++axis) {
        for (const Face* face : walls.back().faces) {
          for (const Point& point : face->points) walls.back().points.push_back(point[axis]);
        }
      }
    }
  }

  template <class Visit>
  void for_wall_points(const TimeLevels& g_at, Visit visit) const {
    for (const Wall& wall : walls) {
      Numbers values(wall.points.size());
      if (!values.empty()) wall.velocity.at(g_at)(wall.points, values);
      for (std::size_t next = 0; const Face* face : wall.faces) {
        for (int q = 0; q < std::ssize(face->weights); ++q, ++next) {
          WallPoint point{*face, q, wall.slip, {}};
          for (int c = 0; c < d; ++c) point.g[c] = values[c * values.size() / d + next];
          visit(point);
        }
      }
    }
  }

  template <class Visit>
  void for_outflow_points(Visit visit) const {
    for (const Face* face : outflow) {
      for (int q = 0; q < std::ssize(face->weights); ++q) visit(*face, q);
    }
  }

  detail::Faces faces;
  detail::Colouring interior_colours;
  detail::Convection transport;
  int d;
  bool oseen;
  bool enclosed;
  std::vector<Wall> walls;
  std::vector<const Face*> outflow;
};

PenaltyForms::PenaltyForms(const Space& space, const Problem& problem, double viscosity,
                           const PenaltyWeights& weights)
    : space_(space),
      nu_(viscosity),
      weights_(weights),
      data_(std::make_unique<Data>(space.tables(), problem, viscosity)) {
  if (weights_.gamma == 0) weights_.gamma = 10 * std::pow(space.tables().element.velocity_degree, 2);
}

PenaltyForms::~PenaltyForms() = default;

Load PenaltyForms::a(const Velocity& u, const TimeLevels& g_at) const {
  const int d = data_->d;
  Load load = nu_ * (space_.stiffness() * u);
  data_->for_wall_points(g_at, [&](const WallPoint& point) {
    const Face& face = point.face;
    const Point gap = point.kept(combine(1, face.evaluate(face.values, point.q, u.values, d), -1, point.g));
    const Point slope = point.kept(face.evaluate(face.slopes, point.q, u.values, d));
    const double weight = nu_ * point.weight();
    face.test(face.values, point.q, combine(weight * weights_.gamma / face.height, gap, -weight, slope),
              load.values, d);
    face.test(face.slopes, point.q, combine(-weight, gap), load.values, d);
  });
  return load;
}

std::vector<PenaltyForms::Entry> PenaltyForms::nitsche_entries() const {
  std::vector<Entry> entries;
  data_->for_wall_points({}, [&](const WallPoint& point) {
    const Face& face = point.face;
    const double* value = &face.values[point.q * face.size()];
    const double* slope = &face.slopes[point.q * face.size()];
    for (int k = 0; k < face.size() * face.size(); ++k) {
      const auto [i, j] = std::div(k, face.size());
      const double scalar =
          nu_ * point.weight() *
          (weights_.gamma / face.height * value[i] * value[j] - value[i] * slope[j] - slope[i] * value[j]);
      for (int from = 0; from < data_->d; ++from) {
        Point unit{};
        unit[from] = 1;
        const Point image = point.kept(unit);
        for (int to = 0; to < data_->d; ++to) {
          if (image[to] != 0) entries.push_back({face.nodes[i], face.nodes[j], scalar * image[to], to, from});
        }
      }
    }
  });
  return entries;
}

// Returns their value at v = u - g.
double PenaltyForms::add_penalties(const Velocity& w, const Velocity& u, const TimeLevels& g_at,
                                   Load& load) const {
  const std::vector<Face>& faces = data_->faces.interior;
  Numbers energies(faces.size());
  detail::with_constant<3>(data_->d, [&](auto d) {
    data_->interior_colours.for_each([&](int k) {
      energies[k] = add_jump_penalty<d()>(faces[k], weights_, w.values, u.values, load.values);
    });
  });
  double energy = std::reduce(energies.begin(), energies.end());
  data_->for_wall_points(g_at, [&, d = data_->d](const WallPoint& point) {
    const Face& face = point.face;
    const Point gap = combine(1, face.evaluate(face.values, point.q, u.values, d), -1, point.g);
    const double inflow = std::max(
        -dot(data_->oseen ? face.evaluate(face.values, point.q, w.values, d) : point.g, point.normal()), 0.0);
    const Point force = combine(point.weight() * weights_.speed * dot(gap, point.normal()), point.normal(),
                                point.weight() * inflow, point.kept(gap));
    face.test(face.values, point.q, force, load.values, d);
    if (face.owned) energy += dot(force, gap);
  });
  return energy;
}

PenaltyForms::Convection PenaltyForms::c(const Velocity& w, const Velocity& u, const TimeLevels& g_at) const {
  Load load(data_->transport.apply(space_.tables().blocks, w.values, u.values));
  const double transported = space_.apply(load, u);
  double rest = add_penalties(w, u, g_at, load);
  for (const Face& face : data_->faces.boundary) {
    for (int q = 0; face.owned && q < std::ssize(face.weights); ++q) {
      const Point value = face.evaluate(face.values, q, u.values, data_->d);
      rest -= face.weights[q] * dot(face.evaluate(face.values, q, w.values, data_->d), face.normals[q]) *
              dot(value, value) / 2;
    }
  }
  return {std::move(load), transported + detail::sum_over(space_.tables().ranks, rest)};
}

// With equal orders, the table of (q, du/dx) also gives (v, dp/dx).
Load PenaltyForms::gradient(const Pressure& p) const {
  Load load = space_.zero_load();
  detail::add_to_vectors(space_.tables().divergence.by_pressure, data_->d, 1, p.values.data(),
                         load.values.data());
  data_->for_outflow_points([&](const Face& face, int q) {
    const double pressure = face.evaluate(face.values, q, p.values, 1)[0];
    face.test(face.values, q, combine(-face.weights[q] * pressure, face.normals[q]), load.values, data_->d);
  });
  return load;
}

std::vector<PenaltyForms::Entry> PenaltyForms::outflow_gradient_entries() const {
  std::vector<Entry> entries;
  data_->for_outflow_points([&](const Face& face, int q) {
    for (int k = 0; k < face.size() * face.size(); ++k) {
      const auto [i, j] = std::div(k, face.size());
      const double product =
          face.weights[q] * face.values[q * face.size() + i] * face.values[q * face.size() + j];
      for (int c = 0; c < data_->d; ++c)
        entries.push_back({face.nodes[i], face.nodes[j], -product * face.normals[q][c], c});
    }
  });
  return entries;
}

Numbers PenaltyForms::convergence(const Velocity& u, const TimeLevels& g_at) const {
  const detail::Tables& tables = space_.tables();
  Numbers load(tables.pressure.layout().owned());
  detail::add_to_scalars(tables.divergence.by_velocity, data_->d, 1, u.values.data(), load.data());
  const auto subtract_flux = [&](const Face& face, int q, const Point& velocity) {
    face.test(face.values, q, {-face.weights[q] * dot(velocity, face.normals[q])}, load, 1);
  };
  data_->for_wall_points(g_at, [&](const WallPoint& point) { subtract_flux(point.face, point.q, point.g); });
  data_->for_outflow_points([&](const Face& face, int q) {
    subtract_flux(face, q, face.evaluate(face.values, q, u.values, data_->d));
  });
  if (!data_->enclosed) return load;
  const double net = detail::sum_over(tables.ranks, std::reduce(load.begin(), load.end()));
  add_scaled(load, -net / tables.pressure.volume, tables.pressure.integrals);
  return load;
}

std::vector<PenaltyForms::Entry> PenaltyForms::pressure_penalty_entries() const {
  std::vector<Entry> entries;
  for (const Face& face : data_->faces.interior) {
    const double weight = pressure_weight(face, weights_, nu_);
    for (int k = 0; k < face.size() * face.size(); ++k) {
      const auto [i, j] = std::div(k, face.size());
      Entry& entry = entries.emplace_back(Entry{face.nodes[i], face.nodes[j], 0});
      for (int q = 0; q < std::ssize(face.weights); ++q)
        entry.value +=
            weight * face.weights[q] * face.slopes[q * face.size() + i] * face.slopes[q * face.size() + j];
    }
  }
  return entries;
}

double PenaltyForms::dissipation(const Pressure& p) const {
  const auto of_faces = [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    double sum = 0;
    for (const Face& face : std::span(data_->faces.interior).subspan(begin, end - begin)) {
      const double weight = pressure_weight(face, weights_, nu_);
      for (int q = 0; face.owned && q < std::ssize(face.weights); ++q) {
        const double jump = face.evaluate(face.slopes, q, p.values, 1)[0];
        sum += weight * face.weights[q] * jump * jump;
      }
    }
    return sum;
  };
  const double energy =
      detail::reduce_ranges(std::ssize(data_->faces.interior), detail::rows_of_a_task, of_faces);
  return detail::sum_over(space_.tables().ranks, energy);
}

}  // namespace nsverify
