#include "harness/outside/table_reader/cells/error_policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judging/judge.hpp"

namespace nsverify {
namespace {

bool describes_the_mesh(const std::string& name) {
  return same_name(name, "size") || has_word(name, " skewness orthogonality ") ||
         (has_word(name, " cell edge element face mesh grid block ") &&
          has_word(name, " size length width spacing diameter volume area quality "));
}

// As "drag" does, and "energy" beside "energy error". In a table without the word "error", such a name may
// say what the error is of.
bool names_another_quantity(const std::string& name, const std::vector<Reported>& all) {
  const Strings words = words_of(name);
  const auto is_its_error = [&](const Reported& other) {
    const Strings theirs = words_of(other.name);
    return other.role == Role::error &&
           std::search(theirs.begin(), theirs.end(), words.begin(), words.end()) != theirs.end();
  };
  return !hints_at_an_error(name) &&
         (std::ranges::any_of(all, is_its_error) ||
          has_word(
              name,
              " area volume length width radius diameter drag lift cd cl force torque inflow outflow flow "
              "mass kinetic enstrophy drop frequency amplitude courant cfl nusselt strouhal reynolds mach "
              "peclet total mean average avg min minimum value result solution flops gflops mlups gbs "
              "throughput "));
}

Standing standing_by_role(Role role) {
  switch (role) {
    case Role::unknown:
      return Standing::presumed_error;
    case Role::error:
      return Standing::error;
    case Role::rate:
      return Standing::rate;
    case Role::effort:
      return Standing::effort;
    case Role::index:
      return Standing::index;
    case Role::setting:
      return Standing::setting;
    default:
      return Standing::size;
  }
}

// T is a temperature as often as a time.
Role role_for_the_policy(const std::string& name, Role role) {
  return role == Role::effort && name == "T" ? Role::unknown : role;
}

const char* reason_for(Standing standing) {
  switch (standing) {
    case Standing::rate:
      return "a rate";
    case Standing::effort:
      return "a time or a count";
    case Standing::index:
      return "an index";
    case Standing::size:
      return "another size";
    case Standing::setting:
      return "no error";
    case Standing::count:
      return "a count";
    case Standing::constant:
      return "a parameter, the same on every level";
    case Standing::other_quantity:
      return "not called an error";
    case Standing::history:
      return "printed more often than the errors";
    default:
      return "not named by an option";
  }
}

}  // namespace

std::vector<Standing> standings_of(const std::vector<Reported>& all, bool beside_values) {
  const bool some_are_named = std::ranges::count(all, Role::error, &Reported::role) > 0;
  const bool some_hint = std::ranges::any_of(
      all, [](const Reported& one) { return one.role == Role::unknown && hints_at_an_error(one.name); });
  const auto standing_of = [&](const Reported& one) {
    const Standing by_role = standing_by_role(role_for_the_policy(one.name, one.role));
    if (by_role != Standing::presumed_error) return by_role;
    if (beside_values) return Standing::not_named;
    if (describes_the_mesh(one.name) ||
        ((some_are_named || some_hint) && names_another_quantity(one.name, all)))
      return Standing::other_quantity;
    if (one.is_count) return Standing::count;
    if (one.is_constant && (some_are_named || one.is_round)) return Standing::constant;
    return one.is_history ? Standing::history : by_role;
  };
  std::vector<Standing> standings(all.size());
  std::ranges::transform(all, standings.begin(), standing_of);
  return standings;
}

bool is_judged(Standing standing) {
  return standing == Standing::error || standing == Standing::presumed_error;
}

std::string left_out_as(const std::string& name, Standing standing) {
  return fmt::format("{} ({})", in_quotes(name), reason_for(standing));
}

std::string left_out_sentence(Strings items) {
  constexpr std::size_t most_listed = 30;
  if (const std::size_t count = items.size(); count > most_listed) {
    items.resize(most_listed);
    items.push_back(fmt::format("and {} more", count - most_listed));
  }
  return fmt::format("Left out: {}.", join(items, ", "));
}

bool may_name_an_error(const std::string& name) {
  return is_judged(standings_of({{name, role_of(name)}}, false)[0]);
}

bool hints_at_an_error(const std::string& name) {
  return has_word(
      name,
      " deviation dev difference discrepancy mismatch misfit miss defect gap drift offset distance "
      "imbalance loss change ");
}

bool is_round_number(double value) {
  const double size = std::abs(value);
  const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-6; };
  return is_whole(size / std::pow(10, std::floor(std::log10(size)) - 1)) || (size < 1 && is_whole(1 / size));
}

// Beside named errors it must fall by a third; where nothing is named, any fall will do.
bool stays_away_from_zero(double coarsest, double finest, bool beside_named_errors) {
  return std::isfinite(finest) &&
         std::abs(finest) >= std::abs(coarsest) / (beside_named_errors ? 1.5 : 1.02) &&
         std::abs(finest) > JudgeOptions().round_off;
}

}  // namespace nsverify
