// What --exact and --field ask of another code's solution files.
#pragma once

#include <vector>

#include "harness/model/settings.hpp"
#include "harness/outside/fields/exact_field.hpp"

namespace nsverify {

struct WantedField {
  std::string name{};
  std::optional<ExactField> exact{};  ///< without one, successive levels are compared
  bool removes_mean = false;
};

struct FieldRequest {
  std::vector<WantedField> fields{};
  std::optional<double> time{};
  int dimension = 0;     ///< of the problem; 0 without one
  std::string digest{};  ///< of all that decides the errors

  bool compares_levels() const { return !fields.empty() && !fields[0].exact; }
};

/// The options of `errors` and `external` that choose the arrays and the problem.
std::span<const SettingKey> field_keys();

/// Returns null if the settings have no formula and no problem. Throws InputError.
std::shared_ptr<const ProblemData> problem_in(const Settings& settings, const ProblemReader& reader);

/// It has no fields if none is asked for. Throws InputError.
FieldRequest field_request_in(const Settings& settings, const ProblemData* problem);

}  // namespace nsverify
