// Points as vectors, for the meshes' own use.
#pragma once

#include <numeric>

#include "problems/meshes/cell_mesh.hpp"

namespace nsverify::geometry {

inline Point difference(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Point moved(const Point& point, double factor, const Point& step) {
  return {point[0] + factor * step[0], point[1] + factor * step[1], point[2] + factor * step[2]};
}

inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double dot(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline FaceKey edge_key(int a, int b) {
  return face_key(std::array{a, b});
}

template <class Visit>
void for_pairs(std::size_t count, Visit visit) {
  for (std::size_t b = 1; b < count; ++b) {
    for (std::size_t a = 0; a < b; ++a) visit(a, b);
  }
}

}  // namespace nsverify::geometry
