// The experiments that make up an audit.
#pragma once

#include <array>
#include <string_view>

namespace nsverify {

/// Each runs in a process of its own; docs/audit.md describes them. They stand in the data sheet's order.
enum class Probe {
  terms,
  own_steps,
  through_flow,
  traction,
  moving_walls,
  walls_at_rest,
  slip_wall,
  periodic,
  in_3d,
  alternating_steps,
  random_steps,
  short_last_step,
  stability,
  energy,
  conservation,
  cost
};

constexpr std::array<std::string_view, 16> probe_names{"order in dt",
                                                       "order on its own steps",
                                                       "order with flow through the boundary",
                                                       "order with a traction",
                                                       "order between moving walls",
                                                       "order between walls at rest",
                                                       "order with a slip wall",
                                                       "order with periodic sides",
                                                       "order in 3D",
                                                       "order on alternating steps",
                                                       "order on random steps",
                                                       "order with a short last step",
                                                       "region of stability",
                                                       "energy without forcing",
                                                       "conservation",
                                                       "work of a step"};

inline std::string_view name_of(Probe probe) {
  return probe_names.at(static_cast<std::size_t>(probe));
}

}  // namespace nsverify
