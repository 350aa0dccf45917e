#include "harness/planning/scheme_variants.hpp"

#include "harness/model/step_tolerance.hpp"
#include "harness/support/choice_text.hpp"

namespace nsverify {
namespace {

std::vector<SchemeVariant> swept(const std::string& scheme, const std::string& parameter,
                                 const Strings& values, const Engine& engine) {
  std::vector<SchemeVariant> variants;
  bool is_ladder = same_name(parameter, step_tolerance_name) && values.size() > 1;
  for (const auto& value : values) {
    variants.push_back({with_parameter(scheme, parameter, value), Sweep{scheme, parameter, value}});
    is_ladder = engine.scheme(variants.back().choice).chooses_steps && is_ladder;
  }
  if (is_ladder) return {{.choice = variants[0].choice, .tolerances = values}};
  return variants;
}

}  // namespace

void refuse_repeats(const Setting& setting) {
  for (auto value = setting.values.begin(); value != setting.values.end(); ++value) {
    if (std::find(setting.values.begin(), value, *value) != value)
      refuse("{}: {} is given twice", setting.place, in_quotes(*value));
  }
}

std::vector<SchemeVariant> scheme_variants(const Settings& settings, const Engine& engine) {
  const bool sweeps = settings.contains("sweep");
  const std::string place = sweeps ? settings.at("sweep").place : "";
  const Strings sweep = sweeps ? split_list(settings.at("sweep").values[0], "=") : Strings{"", ""};
  if (sweep.size() != 2) refuse("{}: expected PARAMETER=VALUE,VALUE,..., as in alpha=0,0.5,1", place);
  std::vector<SchemeVariant> variants;
  Strings declared;
  for (const auto& scheme : settings.at("scheme").values) {
    const Strings names =
        names_of(at_place(settings.at("scheme").place, [&] { return engine.scheme(scheme); }).parameters);
    std::ranges::copy_if(names, std::back_inserter(declared),
                         [&](const auto& name) { return std::ranges::count(declared, name) == 0; });
    if (std::ranges::none_of(names, [&](const auto& name) { return same_name(name, sweep[0]); })) {
      variants.push_back({scheme});
      continue;
    }
    const Strings values = split_list(sweep[1]);
    refuse_repeats({values, place});
    std::ranges::copy(at_place(place, [&] { return swept(scheme, sweep[0], values, engine); }),
                      std::back_inserter(variants));
  }
  if (sweeps) at_place(place, [&] { match_name("scheme parameter", sweep[0], declared); });
  return variants;
}

}  // namespace nsverify
