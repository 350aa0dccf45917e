#include "harness/planning/named_values.hpp"

#include "harness/model/sampling_request.hpp"
#include "harness/model/setting_value.hpp"
#include "harness/model/statistic.hpp"
#include "harness/support/expression.hpp"

namespace nsverify {
namespace {

void add_name(Ladder& ladder, Strings Ladder::*list, const std::string& name) {
  const auto is_it = [&](const std::string& other) { return same_name(other, name); };
  if (std::ranges::any_of(names_of(ladder.quantities()), is_it) ||
      std::ranges::any_of(ladder.profiles, is_it))
    refuse("there is a quantity {} already; take another name", in_quotes(name));
  (ladder.*list).push_back(name);
}

void add_statistic(Ladder& ladder, const std::string& text) {
  const auto wanted = statistic_named(text);
  if (!wanted)
    refuse("expected the mean, max, min, amplitude or frequency of a quantity, as in mean(drag), not {}",
           in_quotes(text));
  std::vector<Quantity> series = ladder.quantities();
  std::erase_if(series, [](const Quantity& quantity) {
    return (quantity.kind != Quantity::Kind::flow && quantity.kind != Quantity::Kind::functional) ||
           quantity.name.ends_with(')');
  });
  const std::string_view of = find_named("quantity over time", wanted->column, series).name;
  add_name(ladder, &Ladder::functionals,
           fmt::format("{}({})", lower_case(trim(text.substr(0, text.find('(')))), of));
}

// A study file's folder stands before the name of a scheme's file.
std::optional<std::string> label_for(const std::string& scheme, const std::string& given) {
  for (std::size_t sign = given.rfind('='); sign != std::string::npos && sign > 0;
       sign = given.rfind('=', sign - 1)) {
    const std::string key = trim(given.substr(0, sign));
    if (same_name(scheme, key) || scheme.ends_with("/" + key)) return trim(given.substr(sign + 1));
  }
  return std::nullopt;
}

}  // namespace

Strings add_named_values(Ladder& ladder, const Settings& settings) {
  Strings samplings;
  for (const std::string key : {"probe", "profile"}) {
    for (const std::string& text : values_of(settings, key)) {
      at_place(settings.at(key).place, [&] {
        const SamplingRequest request = read_sampling_request(text);
        if (request.is_profile() != (key == "profile"))
          refuse(
              "a probe is at a point, as in u_x(0.5, 0.2), and a profile along an axis, as in u_x(0.5, y)");
        add_name(ladder, request.is_profile() ? &Ladder::profiles : &Ladder::functionals, request.name);
      });
      samplings.push_back(text);
    }
  }
  for (const std::string& list : values_of(settings, "values")) {
    at_place(settings.at("values").place, [&] {
      if (conventions_from(settings).steady) refuse("a steady solution has no history");
      for (const std::string& text : split_list(list)) add_statistic(ladder, text);
    });
  }
  if (settings.contains("from") && !settings.contains("values"))
    refuse("{}: it sets the time at which the statistics of 'values' start, but 'values' is not given",
           settings.at("from").place);
  ladder.statistics_from = setting_or(settings, "from", std::optional<double>(), [](const std::string& text) {
    return std::optional(read_number(text, Range::non_negative));
  });
  return samplings;
}

void add_labels(std::vector<Ladder>& ladders, const Study& study) {
  std::map<std::string, std::string> unused;  // with their places
  for (const Study::Part& part : study.parts) {
    for (const std::string& given : values_of(part.settings, "label"))
      unused[given] = part.settings.at("label").place;
  }
  Strings schemes;
  for (Ladder& ladder : ladders) {
    const std::string scheme = ladder.sweep ? ladder.sweep->scheme : ladder.scheme_label();
    if (std::ranges::count(schemes, scheme) == 0) schemes.push_back(scheme);
    const Settings& settings = study.parts[ladder.part].settings;
    for (const std::string& given : values_of(settings, "label")) {
      const auto label = label_for(scheme, given);
      if (!label) continue;
      if (label->empty()) refuse("{}: a label is empty", settings.at("label").place);
      ladder.label = *label;
      unused.erase(given);
    }
  }
  for (const auto& [given, place] : unused) {
    // Options may have removed the scheme that a study file's label is for.
    if (!study.overridden || place.starts_with("--"))
      refuse("{}: {} names no scheme of the study; write SCHEME=TEXT, with one of {}", place,
             in_quotes(given), join(schemes, ", "));
  }
}

}  // namespace nsverify
