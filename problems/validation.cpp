#include "problems/validation.hpp"

#include <algorithm>
#include <cmath>

#include "problems/tape.hpp"

namespace nsverify {
namespace {

constexpr int sample_count = 200;
// Far above round-off, and below what a ladder could notice.
constexpr double relative_tolerance = 1e-8;

struct Event {
  std::array<double, 3> point{};
  double time = 0;
};
using Events = std::vector<Event>;

// Spread evenly over box and time by steps of irrational length, which avoid any symmetry of a formula.
Events interior_events(const Box& box, double end_time) {
  constexpr std::array steps{0.8566748838545029, 0.733891856627126, 0.6287067210378087, 0.5385972572236101};
  Events events(sample_count);
  for (int i = 0; i < sample_count; ++i) {
    const auto fraction = [&](int k) { return std::fmod(0.5 + (i + 1) * steps[k], 1.0); };
    for (int axis = 0; axis < std::ssize(box); ++axis) {
      events[i].point[axis] = box[axis].lower + fraction(axis) * box[axis].length();
    }
    events[i].time = end_time * (i < 2 ? i : fraction(3));
  }
  return events;
}

Events on_side(Events events, const Box& box, int side) {
  for (auto& event : events)
    event.point[side / 2] = side % 2 == 0 ? box[side / 2].lower : box[side / 2].upper;
  return events;
}

double largest_finite(const Formulas& formulas, double viscosity, const Events& events) {
  const Tape tape(formulas, viscosity);
  double largest = 0;
  for (const auto& event : events) {
    for (const double value : tape.at(event.point, event.time)) {
      if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
    }
  }
  return largest;
}

class Validator {
 public:
  Validator(const Problem& problem, double viscosity, double end_time)
      : problem_(problem),
        viscosity_(viscosity),
        end_time_(end_time),
        events_(interior_events(problem.box, end_time)),
        velocity_events_(
            problem.facts.errors == ErrorSource::exact_solution ? events_ : interior_events(problem.box, 0)),
        scales_(scales_of(problem, viscosity, end_time)) {}

  void check() const {
    const Formulas& velocity = problem_.initial_velocity;
    require_finite(with_gradient(velocity, problem_.dimension()), velocity_events_, problem_.initial_place,
                   "the velocity or its gradient");
    if (problem_.solution) {
      require_finite({problem_.solution->pressure}, events_, problem_.solution->pressure_place,
                     "the pressure");
    }
    require_finite(problem_.forcing, events_, problem_.place, "the forcing");
    // An initial value need not be divergence-free: it is projected.
    if (problem_.facts.errors != ErrorSource::successive_levels) require_divergence_free();
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      if (!problem_.box[axis].periodic) continue;
      require_periodic(velocity, velocity_events_, axis, problem_.initial_place, "velocity");
      if (problem_.solution) {
        require_periodic({problem_.solution->pressure}, events_, axis, problem_.solution->pressure_place,
                         "pressure");
      }
    }
    for (const auto& boundary : problem_.boundaries) check_boundary(boundary);
    if (problem_.facts.errors == ErrorSource::successive_levels && !problem_.has_outflow())
      require_no_net_flow();
  }

 private:
  std::string where(const Event& event) const {
    Strings coordinates;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      coordinates.push_back(fmt::format("{:c} = {:.4g}", 'x' + axis, event.point[axis]));
    }
    return fmt::format("{}, t = {:.4g}", join(coordinates, ", "), event.time);
  }

  void require_finite(const Formulas& formulas, const Events& events, const std::string& place,
                      std::string_view what) const {
    const Tape tape(formulas, viscosity_);
    for (const auto& event : events) {
      for (const double value : tape.at(event.point, event.time)) {
        if (std::isfinite(value)) continue;
        refuse("{}: {} is not a finite number at {}, nu = {:g}", place, what, where(event), viscosity_);
      }
    }
  }

  // `measure(i)` should vanish at every event i; reports the worst one.
  template <class Measure>
  void require_small(const Events& events, double scale, const std::string& complaint,
                     Measure measure) const {
    std::size_t worst = 0;
    double size = 0;
    for (std::size_t i = 0; i < events.size(); ++i) {
      for (const double value : measure(i)) {
        if (std::abs(value) <= std::abs(size)) continue;
        size = value;
        worst = i;
      }
    }
    if (!(std::abs(size) <= relative_tolerance * scale))
      refuse("{} {:.3g} at {}", complaint, size, where(events[worst]));
  }

  void require_zero(const Formulas& formulas, const Events& events, double scale,
                    const std::string& complaint) const {
    const Tape tape(formulas, viscosity_);
    require_small(events, scale, complaint,
                  [&](std::size_t i) { return tape.at(events[i].point, events[i].time); });
  }

  void require_divergence_free() const {
    Formula divergence;
    for (int axis = 0; axis < problem_.dimension(); ++axis) {
      divergence = divergence + problem_.initial_velocity[axis].derivative(axis);
    }
    const Formulas gradient = with_gradient(problem_.initial_velocity, problem_.dimension());
    require_zero(
        {divergence}, events_,
        largest_finite({gradient.begin() + problem_.dimension(), gradient.end()}, viscosity_, events_),
        problem_.initial_place + ": the velocity is not divergence-free: div u =");
  }

  void require_periodic(const Formulas& formulas, const Events& events, int axis, const std::string& place,
                        std::string_view what) const {
    const Tape tape(formulas, viscosity_);
    const Events lower = on_side(events, problem_.box, 2 * axis);
    const Events upper = on_side(events, problem_.box, 2 * axis + 1);
    const auto jump = [&](std::size_t i) {
      auto values = tape.at(upper[i].point, upper[i].time);
      const auto opposite = tape.at(lower[i].point, lower[i].time);
      for (std::size_t c = 0; c < values.size(); ++c) values[c] -= opposite[c];
      return values;
    };
    require_small(lower, largest_finite(formulas, viscosity_, events),
                  fmt::format("{}: the {} is not periodic in {:c}: it jumps by", place, what, 'x' + axis),
                  jump);
  }

  void check_boundary(const Boundary& boundary) const {
    const Events events = on_side(events_, problem_.box, boundary.side);
    const bool outflow = boundary.type == Boundary::Type::outflow;
    if (!outflow) require_finite(boundary.velocity, events, boundary.place, "the boundary velocity");
    if (!problem_.solution) return;
    const Solution& exact = *problem_.solution;
    const int axis = boundary.side / 2;
    const Formula nu = Formula::variables(problem_.dimension()).at("nu");
    Formulas mismatch;
    for (int c = 0; c < problem_.dimension(); ++c) {
      mismatch.push_back(outflow ? nu * exact.velocity[c].derivative(axis) -
                                       (c == axis ? exact.pressure : Formula())
                                 : exact.velocity[c] - boundary.velocity[c]);
    }
    require_zero(mismatch, events, scales_.velocity + (outflow ? scales_.pressure : 0),
                 fmt::format("{}: the solution does not meet this condition: {}", boundary.place,
                             outflow ? "nu du/dn - p n =" : "they differ by"));
  }

  // The midpoint rule is crude on data with jumps, so only a clear imbalance is refused.
  void require_no_net_flow() const {
    constexpr double clear_imbalance = 0.02;
    const int per_axis = problem_.dimension() == 2 ? 2000 : 100;
    const int points = problem_.dimension() == 2 ? per_axis : per_axis * per_axis;
    for (const double time : {0.0, 0.37 * end_time_, end_time_}) {
      double net = 0;
      double gross = 0;
      for (const auto& boundary : problem_.boundaries) {
        const int normal = boundary.side / 2;
        const Tape tape({boundary.velocity[normal]}, viscosity_);
        Events events(points);
        double area = 1;
        for (int axis = 0, stride = 1; axis < problem_.dimension(); ++axis) {
          if (axis == normal) continue;
          const Interval& interval = problem_.box[axis];
          for (int i = 0; i < points; ++i) {
            events[i].point[axis] =
                interval.lower + interval.length() * (i / stride % per_axis + 0.5) / per_axis;
          }
          area *= interval.length() / per_axis;
          stride *= per_axis;
        }
        for (const auto& event : on_side(events, problem_.box, boundary.side)) {
          const double inflow = (boundary.side % 2 == 0 ? area : -area) * tape.at(event.point, time)[0];
          net += inflow;
          gross += std::abs(inflow) + relative_tolerance * area * scales_.velocity;
        }
      }
      if (std::abs(net) > clear_imbalance * gross) {
        refuse(
            "{}: the boundary velocities give a net inflow of {:.3g} at t = {:.4g}, but the domain is "
            "closed; "
            "balance them, or add an outflow boundary",
            problem_.place, net, time);
      }
    }
  }

  const Problem& problem_;
  double viscosity_;
  double end_time_;
  Events events_;
  Events velocity_events_;
  Scales scales_;
};

}  // namespace

Scales scales_of(const Problem& problem, double viscosity, double end_time) {
  const Events events = interior_events(problem.box, end_time);
  Scales scales{largest_finite(problem.initial_velocity, viscosity,
                               problem.solution ? events : interior_events(problem.box, 0)),
                largest_finite(problem.forcing, viscosity, events)};
  if (problem.solution) scales.pressure = largest_finite({problem.solution->pressure}, viscosity, events);
  for (const auto& boundary : problem.boundaries) {
    if (boundary.velocity.empty()) continue;
    scales.velocity = std::max(scales.velocity, largest_finite(boundary.velocity, viscosity,
                                                               on_side(events, problem.box, boundary.side)));
  }
  return scales;
}

void validate(const Problem& problem, double viscosity, double end_time) {
  Validator(problem, viscosity, end_time).check();
}

}  // namespace nsverify
