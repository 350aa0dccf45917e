#pragma once

#include <map>
#include <memory>
#include <string>

#include "fem/algebra.hpp"
#include "fem/element.hpp"

namespace nsverify {

namespace detail {
struct Tables;
}

/// The velocity and pressure spaces on one mesh, and their operators.
class Space {
 public:
  Space(const Box& box, const Element& element, int cells);
  ~Space();

  int dimension() const;
  long dofs() const;

  /// (u, v)
  const Operator& mass() const { return mass_; }

  /// (grad u, grad v)
  const Operator& stiffness() const { return stiffness_; }

  /// b(w, u, v) = (w.grad u, v) + 1/2 (div w u, v): skew-symmetric where v vanishes on the boundary.
  Operator convection(const Velocity& w) const;

  /// load(u)
  double apply(const Load& load, const Velocity& u) const;

  /// The L2 norm.
  double norm(const Velocity& u) const;

  Flow zero() const;

  /// For this folder's own use.
  const detail::Tables& tables() const { return *tables_; }

 private:
  std::unique_ptr<detail::Tables> tables_;
  Operator mass_;
  Operator stiffness_;
};

/// Names and versions.
std::map<std::string, std::string> finite_element_libraries();

}  // namespace nsverify
