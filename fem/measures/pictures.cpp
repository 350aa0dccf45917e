#include "fem/measures/pictures.hpp"

#include <algorithm>
#include <cmath>

#include "fem/assembly/tables.hpp"

namespace nsverify {

std::array<int, 3> pixels_for(const Box& box) {
  const double side = std::sqrt(box[0].length() * box[1].length() / 60'000);
  const auto along = [&](int axis) {
    return static_cast<int>(std::clamp(std::round(box[axis].length() / side), 8.0, 1000.0));
  };
  return {along(0), along(1), 1};
}

void round_to_five_digits(Numbers& values) {
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value));
  if (largest < 1e-100) return;
  const double factor = std::pow(10, 4 - std::floor(std::log10(largest)));
  for (double& value : values) value = std::round(value * factor) / factor;
}

Camera::Camera(const Space& space, const Box& box)
    : space_(space),
      box_(box),
      pixels_(pixels_for(box)),
      probe_(space, PointEvaluator::Field::velocity, grid_points(box, pixels_)) {}

std::map<std::string, Picture> Camera::pictures_of(const Velocity& u) const {
  const int d = space_.dimension();
  const Numbers sampled = probe_(u);
  const auto at = [&](int pixel, int c) { return probe_.covers(pixel) ? sampled[pixel * d + c] : 0; };
  const std::array strides{1, pixels_[0]};
  const auto step = [&](int axis) { return box_[axis].length() / pixels_[axis]; };
  // Central differences, or one-sided ones at the domain's edge.
  const auto slope = [&](int pixel, int c, int axis) {
    const int index = pixel / strides[axis] % pixels_[axis];
    const int back = index > 0 && probe_.covers(pixel - strides[axis]) ? 1 : 0;
    const int ahead = index + 1 < pixels_[axis] && probe_.covers(pixel + strides[axis]) ? 1 : 0;
    return (at(pixel + ahead * strides[axis], c) - at(pixel - back * strides[axis], c)) /
           (std::max(1, back + ahead) * step(axis));
  };

  const Picture blank{{box_[0].lower, box_[0].upper, box_[1].lower, box_[1].upper},
                      pixels_[0],
                      Numbers(pixels_[0] * pixels_[1], NAN)};
  std::map<std::string, Picture> pictures{{"vorticity", blank}, {"speed", blank}, {"stream_function", blank}};
  Numbers& stream = pictures["stream_function"].values;
  for (int i = 0; i < std::ssize(stream); ++i) {
    // The sum runs along the lowest row, and from there upwards.
    const int below = i - pixels_[0];
    stream[i] = below >= 0 ? stream[below] + step(1) * (at(below, 0) + at(i, 0)) / 2
                : i > 0    ? stream[i - 1] - step(0) * (at(i - 1, 1) + at(i, 1)) / 2
                           : 0;
    if (!probe_.covers(i)) continue;
    pictures["vorticity"].values[i] = slope(i, 1, 0) - slope(i, 0, 1);
    pictures["speed"].values[i] = std::hypot(at(i, 0), at(i, 1), d == 3 ? at(i, 2) : 0);
  }
  if (d == 3) pictures.erase("stream_function");
  for (auto& [name, picture] : pictures) round_to_five_digits(picture.values);
  return pictures;
}

Picture Camera::picture_of(const FurtherFunction& function) const {
  const Numbers sampled = std::visit(probe_, function);
  Picture picture{{box_[0].lower, box_[0].upper, box_[1].lower, box_[1].upper},
                  pixels_[0],
                  Numbers(pixels_[0] * pixels_[1], NAN)};
  const std::size_t components = sampled.size() / picture.values.size();
  for (std::size_t i = 0; i < picture.values.size(); ++i) {
    const double* at = &sampled[i * components];
    if (probe_.covers(i))
      picture.values[i] = components == 1 ? *at : std::sqrt(std::inner_product(at, at + components, at, 0.0));
  }
  round_to_five_digits(picture.values);
  return picture;
}

std::string vtu_text(const Space& space, const Flow& flow, const FurtherFunctions& fields) {
  const detail::Tables& tables = space.tables();
  const detail::Nodes& nodes = tables.velocity.layout().nodes();
  std::vector<detail::NamedFunction> functions{
      {"velocity", nodes, flow.velocity.values, tables.dimension},
      {"pressure", tables.pressure.layout().nodes(), flow.pressure.values, 1}};
  for (const auto& [name, function] : fields)
    functions.push_back({name, nodes, coefficients_of(function),
                         std::holds_alternative<Velocity>(function) ? tables.dimension : 1});
  return tables.mesh->vtu_text(functions);
}

}  // namespace nsverify
