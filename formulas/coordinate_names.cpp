#include "formulas/coordinate_names.hpp"

#include <algorithm>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

struct Lookalike {
  std::string_view names;
  std::string_view coordinates;  ///< if a solution has one of these, the name is not standing in for it
  std::string_view remedy;
};

constexpr std::string_view in_cartesian_terms =
    "The operators are Cartesian, so define it by x, y and z, as in --solution 'r=sqrt(x^2+y^2)' or "
    "--solution 'theta=atan2(y,x)'";

constexpr std::array<Lookalike, 7> lookalikes{
    {{"X,xx", "x", "Write x for it"},
     {"Y,yy", "y", "Write y for it"},
     {"Z,zz", "z", "Write z for it"},
     {"x0,x1,x2,x3,x_0,x_1,x_2,x_3,X1,X2,X3", "x", "Write x, y and z, or x[0], x[1] and x[2]"},
     {"time,Time,TIME,T,tt,tau", "t", "Write t for the time"},
     {"r,radius", "xy", in_cartesian_terms},
     {"R,theta,phi,varphi,xi", "xy", in_cartesian_terms}}};

bool has_any(const Expression& expression, std::string_view coordinates) {
  const auto names = names_in(expression);
  return std::ranges::any_of(coordinates, [&](char name) { return names.contains({name}); });
}

bool differentiates(const Expression& expression, bool in_time) {
  if (expression.kind == Expression::Kind::call) {
    if (expression.text == "diff" && (expression.operands[1].text == "t") == in_time) return true;
    if (!in_time && is_differential_operator(expression.text)) return true;
  }
  return std::ranges::any_of(expression.operands,
                             [&](const auto& part) { return differentiates(part, in_time); });
}

// As in cos(2*r) and 1 - r^2, but not in exp(r*t) or x^2 - r^2.
bool has_profile_in(const Expression& expression, const std::string& name) {
  if (!names_in(expression).contains(name)) return false;
  if ((expression.kind == Expression::Kind::call || expression.kind == Expression::Kind::sum) &&
      !has_any(expression, "xyzt"))
    return true;
  return std::ranges::any_of(expression.operands,
                             [&](const auto& part) { return has_profile_in(part, name); });
}

bool stands_for_coordinate(const ParsedSystem& system, const std::string& name, const Lookalike& lookalike) {
  const auto in_any = [](const std::vector<ParsedSystem::Entry>& entries, auto holds) {
    return std::ranges::any_of(entries, holds, &ParsedSystem::Entry::expression);
  };
  const auto has_derivative = [&](const Expression& e) {
    return differentiates(e, lookalike.coordinates == "t");
  };
  if (!in_any(system.equations, has_derivative) && !in_any(system.solutions, has_derivative)) return false;
  if (!in_any(system.solutions, [&](const Expression& e) { return has_any(e, lookalike.coordinates); }))
    return true;
  const bool is_radius = name == "r" || name == "radius";
  return same_name(name, "time") || (is_radius && in_any(system.solutions, [&](const Expression& e) {
                                       return has_any(e, "xyzt") && has_profile_in(e, name);
                                     }));
}

}  // namespace

Strings constants_like_coordinates(const ParsedSystem& system, const Strings& constants) {
  const Strings defined = names_of(system.solutions);
  Strings found;
  for (const Lookalike& lookalike : lookalikes) {
    for (const std::string& name : split_list(lookalike.names)) {
      const auto user = std::ranges::find_if(system.solutions, [&](const auto& solution) {
        return names_in(solution.expression).contains(name);
      });
      if (user == system.solutions.end() ||
          std::ranges::count(defined, name) + std::ranges::count(constants, name) > 0)
        continue;
      if (stands_for_coordinate(system, name, lookalike))
        refuse(
            "{0}: is {1} a coordinate? Only x, y, z and t are, so its derivatives would be 0. {2}. If it is "
            "a "
            "constant, add --parameter {1}",
            user->place, name, lookalike.remedy);
      found.push_back(name);
    }
  }
  return found;
}

}  // namespace nsverify
