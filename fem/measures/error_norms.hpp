// The errors against an exact solution.
#pragma once

#include <memory>

#include "fem/space.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify {

namespace detail {
class FieldMeter;
}

struct Norms {
  double l2 = 0;
  double h1 = 0;  ///< the seminorm
};

/// Norms of the exact minus a computed function, by quadrature of the exact formulas.
class ErrorNorms {
 public:
  /// With `remove_mean`, pressures are compared up to a constant. The usual rule is the element's own,
  /// whatever the space assembles with.
  ErrorNorms(const Space& space, const Solution& solution, double viscosity, bool remove_mean,
             const CellRule& rule = {});
  ~ErrorNorms();

  Norms of(const Velocity& computed, const TimeLevels& exact_at) const;
  double l2_of(const Velocity& computed, const TimeLevels& exact_at) const;
  double of(const Pressure& computed, const TimeLevels& exact_at) const;

  /// Adds a further exact function on the velocity's nodes, a scalar or a vector. They are numbered in turn.
  void add_field(const Formulas& exact, double viscosity);
  Norms of_field(std::size_t number, const Numbers& computed, const TimeLevels& exact_at,
                 bool with_h1 = true) const;

 private:
  class Field;
  struct OwnTables;
  std::unique_ptr<const OwnTables> own_tables_;  // for another rule than the space's
  std::unique_ptr<const detail::FieldMeter> pressure_meter_;
  std::unique_ptr<Field> velocity_;
  std::unique_ptr<Field> pressure_;
  std::vector<std::unique_ptr<Field>> further_;
};

}  // namespace nsverify
