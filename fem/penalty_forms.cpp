#include "fem/penalty_forms.hpp"

#include <cmath>

#include "fem/assembly/tables.hpp"
#include "fem/forms.hpp"

namespace nsverify {
namespace {

using pointwise::normal;

// A boundary that is no outflow.
struct Wall {
  int side;
  bool slip;
  AnalyticField velocity;

  FromFormulas<Velocity> g(const TimeLevels& levels) const { return {velocity.at(levels)}; }

  // A slip wall keeps only the normal parts.
  pointwise::Vector kept(const pointwise::Vector& a, const pointwise::Vector& n) const {
    return slip ? dot(a, n) * n : a;
  }

  // The viscosity is left out. `penalty` is gamma over the cell's height.
  auto nitsche(const pointwise::VectorField& u, const pointwise::Vector& g, pointwise::TestVelocity v,
               const pointwise::Vector& n, double penalty) const {
    const pointwise::Vector gap = kept(u - g, n);
    return dot(penalty * gap - kept(grad(u) * n, n), v) - dot(gap, grad(v) * n);
  }
};

std::vector<PenaltyForms::Entry> entries_of(const detail::SparseTerms& terms, int components) {
  std::vector<PenaltyForms::Entry> entries;
  detail::for_entries(terms, components, [&](const detail::SparseEntry& at) {
    if (at.value != 0)
      entries.push_back({at.row, at.column, at.value, at.row_component, at.column_component});
  });
  return entries;
}

}  // namespace

struct PenaltyForms::Data {
  detail::Convection transport;
  bool oseen;
  std::vector<int> open_sides;
  std::vector<int> wall_sides{};
  std::vector<Wall> walls{};
  std::optional<PressureOperator> pressure_penalty{};
};

PenaltyForms::PenaltyForms(const Space& space, const Problem& problem, double viscosity,
                           const PenaltyWeights& weights)
    : space_(space),
      nu_(viscosity),
      weights_(weights),
      data_(std::make_unique<Data>(Data{{space.tables().velocity, space.dimension(), 0},
                                        !problem.advection.empty(),
                                        problem.open_sides()})) {
  if (weights_.gamma == 0) weights_.gamma = 10 * std::pow(space.element().velocity_degree, 2);
  for (const Boundary& boundary : problem.boundaries) {
    if (boundary.type == Boundary::Type::outflow) continue;
    data_->wall_sides.push_back(boundary.side);
    data_->walls.push_back(
        {boundary.side, boundary.type == Boundary::Type::slip, {boundary.velocity, viscosity}});
  }
}

PenaltyForms::~PenaltyForms() = default;

Load PenaltyForms::a(const Velocity& u, const TimeLevels& g_at) const {
  Load load = space_.stiffness() * u;
  for (const Wall& wall : data_->walls) {
    const auto terms = [&](auto v, auto z, auto g, auto n, double height) {
      return wall.nitsche(z, g, v, n, weights_.gamma / height);
    };
    load.add(1, linear_form({space_, {wall.side}}, terms, u, wall.g(g_at), normal, pointwise::cell_height));
  }
  return nu_ * std::move(load);
}

Operator PenaltyForms::nitsche() const {
  Operator sum;
  for (const Wall& wall : data_->walls) {
    const auto terms = [&](auto u, auto v, auto n, double height) {
      return wall.nitsche(u, {}, v, n, weights_.gamma / height);
    };
    sum.add(nu_, bilinear_form({space_, {wall.side}}, terms, normal, pointwise::cell_height));
  }
  return sum;
}

PenaltyForms::Convection PenaltyForms::c(const Velocity& w, const Velocity& u, const TimeLevels& g_at) const {
  const auto on_jumps = [&](auto v, auto z, auto flow, auto n, double diameter) {
    const double speed = std::abs(dot(flow, n)) + weights_.speed * weights_.epsilon;
    return dot(weights_.gamma_u * diameter * diameter * speed * (jump(grad(z)) * n), jump(grad(v)) * n);
  };
  Load load = Load(data_->transport.apply(space_.tables().blocks, w.values, u.values)) +
              linear_form(InteriorFaces(space_), on_jumps, u, ValuesOf{w}, normal, pointwise::face_diameter);
  const auto carried_out = [](auto z, auto flow, auto n) { return dot(flow, n) * dot(z, z) / 2; };
  double dissipation = space_.apply(load, u) -
                       integral({space_, data_->open_sides}, carried_out, ValuesOf{u}, ValuesOf{w}, normal);
  for (const Wall& wall : data_->walls) {
    const auto force = [&](auto z, auto flow, auto g, auto n) {
      const double inflow = std::max(-dot(data_->oseen ? flow : g, n), 0.0);
      return weights_.speed * dot(z - g, n) * n + inflow * wall.kept(z - g, n);
    };
    const auto tested = [&](auto v, auto... at) { return dot(force(at...), v); };
    const auto power = [&](auto z, auto flow, auto g, auto n) {
      return dot(force(z, flow, g, n), z - g) - carried_out(z, flow, n);
    };
    const FormDomain side{space_, {wall.side}};
    load.add(1, linear_form(side, tested, ValuesOf{u}, ValuesOf{w}, wall.g(g_at), normal));
    dissipation += integral(side, power, ValuesOf{u}, ValuesOf{w}, wall.g(g_at), normal);
  }
  return {std::move(load), dissipation};
}

Load PenaltyForms::gradient(const Pressure& p) const {
  const auto on_walls = [](auto v, double r, auto n) { return dot(r * n, v); };
  return linear_form({space_, data_->wall_sides}, on_walls, ValuesOf{p}, normal) - space_.pressure_load(p);
}

BlockOperator<Pressure, Velocity> PenaltyForms::pressure_on_walls() const {
  return block_form<Pressure, Velocity>(
      {space_, data_->wall_sides}, [](double p, auto v, auto n) { return dot(p * n, v); }, normal);
}

BlockOperator<Velocity, Pressure> PenaltyForms::flux_through_walls() const {
  return block_form<Velocity, Pressure>(
      {space_, data_->wall_sides}, [](auto u, auto q, auto n) { return -dot(u, n) * q; }, normal);
}

Numbers PenaltyForms::convergence(const Velocity& u, const TimeLevels& g_at) const {
  PressureLoad load = -space_.divergence(u);
  for (const Wall& wall : data_->walls) {
    const auto leak = [](auto q, auto z, auto g, auto n) { return dot(z - g, n) * q; };
    load.add(1, linear_pressure_form({space_, {wall.side}}, leak, ValuesOf{u}, wall.g(g_at), normal));
  }
  if (!data_->open_sides.empty()) return load.values;
  const detail::ScalarSpace& pressures = space_.tables().pressure;
  const double net =
      detail::sum_over(space_.tables().ranks, std::reduce(load.values.begin(), load.values.end()));
  add_scaled(load.values, -net / pressures.volume, pressures.integrals);
  return load.values;
}

const PressureOperator& PenaltyForms::pressure_penalty() const {
  const auto on_jumps = [&](auto p, auto q, auto n, double h) {
    const double weight = weights_.gamma_p * h * h * h / std::max(nu_, h * weights_.speed);
    return weight * dot(jump(grad(p)), n) * dot(jump(grad(q)), n);
  };
  if (!data_->pressure_penalty)
    data_->pressure_penalty =
        bilinear_pressure_form(InteriorFaces(space_), on_jumps, normal, pointwise::cell_size);
  return *data_->pressure_penalty;
}

double PenaltyForms::dissipation(const Pressure& p) const {
  return space_.apply(pressure_penalty() * p, p);
}

std::vector<PenaltyForms::Entry> PenaltyForms::nitsche_entries() const {
  return entries_of(detail::terms_of(nitsche()), space_.dimension());
}

std::vector<PenaltyForms::Entry> PenaltyForms::outflow_gradient_entries() const {
  const auto pull = [](double p, auto v, auto n) { return -dot(p * n, v); };
  return entries_of(block_form<Pressure, Velocity>({space_, data_->open_sides}, pull, normal).terms,
                    space_.dimension());
}

std::vector<PenaltyForms::Entry> PenaltyForms::pressure_penalty_entries() const {
  return entries_of(detail::terms_of(pressure_penalty().scalar), 1);
}

}  // namespace nsverify
