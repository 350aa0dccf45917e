#include "fem/mesh/bubbles.hpp"

#include <algorithm>
#include <cmath>

#include "harness/support/errors.hpp"

namespace nsverify::detail {
namespace {

class BubbleShapes : public Shapes {
 public:
  explicit BubbleShapes(std::shared_ptr<const Shapes> linear)
      : linear_(std::move(linear)), nodes_(linear_->nodes()), corners_(static_cast<int>(nodes_.size())) {
    std::fill_n(nodes_.emplace_back().begin(), corners_ - 1, 1.0 / corners_);
  }

  ScalarElement element() const override { return {1, true, true}; }
  const std::vector<Point>& nodes() const override { return nodes_; }

  // Each corner gives up its share of the bubble, so that its function vanishes at the centre.
  Numbers at(const Point& reference, int derivative) const override {
    const int d = corners_ - 1;
    const std::vector<int> axes = derivative < 0   ? std::vector<int>{}
                                  : derivative < d ? std::vector{derivative}
                                                   : std::vector{derivative / d - 1, derivative % d};
    const double bubble = std::pow(corners_, corners_) * of_product(linear_->at(reference, -1), axes, {});
    Numbers values = derivative < d ? linear_->at(reference, derivative) : Numbers(corners_);
    for (double& value : values) value -= bubble / corners_;
    values.push_back(bubble);
    return values;
  }

  std::any deal_ii_element() const override {
    blame_scheme("it asks for deal.II's element of the velocity, and deal.II has none for MINI");
  }

 private:
  // The derivative along `axes` of the product of the factors that are not yet `differentiated`.
  double of_product(Numbers factors, std::span<const int> axes, std::vector<int> differentiated) const {
    if (axes.empty()) return std::reduce(factors.begin(), factors.end(), 1.0, std::multiplies<>());
    const Numbers slopes = linear_->at({}, axes.front());
    double sum = 0;
    for (int i = 0; i < corners_; ++i) {
      if (std::ranges::count(differentiated, i) > 0) continue;
      const double factor = std::exchange(factors[i], slopes[i]);
      differentiated.push_back(i);
      sum += of_product(factors, axes.subspan(1), differentiated);
      differentiated.pop_back();
      factors[i] = factor;
    }
    return sum;
  }

  std::shared_ptr<const Shapes> linear_;
  std::vector<Point> nodes_;
  int corners_;
};

// Each of the two sets of nodes has its own exchange.
class JointExchange : public GhostExchange {
 public:
  struct Part {
    std::shared_ptr<const GhostExchange> ghosts;
    std::vector<int> places;  // of its local nodes among the joint ones
  };

  explicit JointExchange(std::array<Part, 2> parts) : parts_(std::move(parts)) {}

  void update(double* values, int components) const override {
    by_parts(&GhostExchange::update, values, components);
  }
  void add_to_owners(double* values, int components) const override {
    by_parts(&GhostExchange::add_to_owners, values, components);
  }

 private:
  void by_parts(void (GhostExchange::*exchange)(double*, int) const, double* values, int components) const {
    if (size_of(world()) == 1) return;
    for (const auto& [ghosts, places] : parts_) {
      Numbers own(places.size() * components);
      for (std::size_t i = 0; i < places.size(); ++i)
        std::copy_n(values + places[i] * components, components, &own[i * components]);
      (*ghosts.*exchange)(own.data(), components);
      for (std::size_t i = 0; i < places.size(); ++i)
        std::copy_n(&own[i * components], components, values + places[i] * components);
    }
  }

  std::array<Part, 2> parts_;
};

std::vector<int> places_among_all(const Nodes& nodes, int before_owned, int before_ghosts) {
  std::vector<int> places(nodes.points.size());
  for (int i = 0; i < std::ssize(places); ++i)
    places[i] = i + (i < nodes.owned ? before_owned : before_ghosts);
  return places;
}

}  // namespace

Nodes nodes_with_bubbles(const Mesh& mesh) {
  const Nodes corners = mesh.distribute({1, true});
  const Nodes centres = mesh.distribute({0, false});
  const auto of_corner = places_among_all(corners, 0, centres.owned);
  const auto of_centre = places_among_all(centres, corners.owned, static_cast<int>(corners.points.size()));
  Nodes all{std::make_shared<BubbleShapes>(corners.shapes),
            {corners.cells.per_cell + 1},
            corners.owned + centres.owned,
            corners.first + centres.first,
            corners.total + centres.total,
            std::vector<Point>(of_corner.size() + of_centre.size()),
            corners.on_side};
  for (std::size_t i = 0; i < of_corner.size(); ++i) all.points[of_corner[i]] = corners.points[i];
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int corner : corners.cells.of(cell)) all.cells.nodes.push_back(of_corner[corner]);
    all.cells.nodes.push_back(of_centre[centres.cells.of(cell)[0]]);
    all.points[all.cells.nodes.back()] = mesh.centre_of(cell);
  }
  for (std::vector<int>& side : all.on_side) {
    for (int& node : side) node = of_corner[node];
  }
  all.ghosts = std::make_shared<JointExchange>(std::array{JointExchange::Part{corners.ghosts, of_corner},
                                                          JointExchange::Part{centres.ghosts, of_centre}});
  return all;
}

}  // namespace nsverify::detail
