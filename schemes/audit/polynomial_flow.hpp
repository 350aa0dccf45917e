// Problems whose solutions an element holds exactly, so that all error is that of the time steps.
#pragma once

#include "fem/basics/element.hpp"

#include "schemes/audit/subject.hpp"

namespace nsverify {

/// The boundary of the unit square, or for `cube` that of the unit cube.
enum class Sides {
  through_flow,
  traction,  ///< on one side, as is `slip`
  moving_walls,
  walls_at_rest,
  slip,
  periodic,  ///< along x
  channel,   ///< the same between moving walls; its convection vanishes
  cube
};

/// A `smooth` start leaves a uniform flow as t^4. The first step then has nothing to get wrong, and excites
/// no parasitic mode. With a `general` start, no term vanishes at t = 0. With `none`, the flow is steady.
enum class Onset { smooth, general, none };

/// Short and weak enough that 32 steps resolve the mesh's fastest mode.
constexpr double probe_end_time = 0.25;
constexpr double probe_viscosity = 0.01;

/// Each monomial has its own function of time. Empty if the element holds no such flow. It has the further
/// fields of the subject's equations, and is an ensemble if the subject takes one.
std::optional<Problem> polynomial_flow(Sides sides, Onset onset, const Element& element,
                                       const Subject& subject);

}  // namespace nsverify
