// The quantities that runs measure.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/model/error_norm.hpp"

namespace nsverify {

/// Something that a run measures.
struct Quantity {
  enum class Kind { error, flow, functional, special, effort, cost };
  std::string_view name;
  Kind kind;
  std::string_view meaning;
  bool on_request = false;  ///< shown, and if costly measured, only where `quantities` names it
};

/// One that a scheme declares, and gives at every step.
struct OwnQuantity {
  std::string name{};
  std::string meaning{};
};

/// They come in the order in which reports show them.
const std::vector<Quantity>& quantities();

/// The errors of the further fields follow the other errors.
std::vector<Quantity> quantities_with(const MeasuredFields& further);

/// Whether it is the time or memory that the harness itself notes for every run.
bool is_cost(std::string_view name);

}  // namespace nsverify
