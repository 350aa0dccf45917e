#include "harness/model/claim.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/box_sides.hpp"
#include "harness/model/levels.hpp"
#include "harness/model/quantity.hpp"
#include "harness/support/expression.hpp"

namespace nsverify {
namespace {

const Strings claim_kinds{"published", "reference", "invariant", "ratio", "uncertainty", "robustness"};

Strings selector_keys_and(Strings keys) {
  keys.insert(keys.end(), {"scheme", "solver", "element", "viscosity", "cells", "refine", "dt"});
  return keys;
}

double number(const TomlValue& value, Range range = Range::any) {
  return value.as([&](const std::string& text) { return read_number(text, range); });
}

std::vector<double> numbers(const TomlValue& list, Range range) {
  std::vector<double> result;
  for (const auto& item : list.list()) result.push_back(number(item, range));
  return result;
}

std::string one_of(const TomlValue& value, const Strings& valid) {
  return value.as([&](const std::string& text) { return match_name(value.name, text, valid); });
}

// One that is not ours may be a scheme's own, which only the plan knows.
std::string quantity_name(const TomlValue& value) {
  return value.as([](const std::string& text) {
    const auto known = std::ranges::find_if(
        quantities(), [&](const Quantity& other) { return same_name(other.name, text); });
    return known == quantities().end() ? lower_case(trim(text)) : std::string(known->name);
  });
}

Selector read_selector(const TomlValue& table) {
  Selector selector;
  if (const TomlValue* value = table.find("scheme")) selector.scheme = value->text();
  if (const TomlValue* value = table.find("solver")) selector.solver = value->text();
  if (const TomlValue* value = table.find("element")) selector.element = value->text();
  if (const TomlValue* value = table.find("viscosity")) selector.viscosity = number(*value);
  if (const TomlValue* value = table.find("cells")) {
    for (const auto& item : value->list()) {
      selector.cells.push_back(item.as([](const std::string& text) {
        const std::vector<int> counts = read_side_counts(text, max_cells);
        return counts.empty() ? read_count(text, max_cells) : std::ranges::max(counts);
      }));
    }
  }
  if (const TomlValue* value = table.find("refine")) {
    for (const auto& item : value->list()) selector.cells.push_back(item.as(parts_from_refinements));
  }
  if (const TomlValue* value = table.find("dt")) selector.dt = numbers(*value, Range::positive);
  return selector;
}

void read_stations(const TomlValue& table, Claim& claim) {
  Profile data{.stations = numbers(table.require("stations"), Range::any),
               .values = numbers(table.require("values"), Range::any)};
  if (data.stations.size() < 2 || data.stations.size() != data.values.size() ||
      !std::ranges::is_sorted(data.stations))
    refuse("{}: give two or more rising stations, and one value for each", table.require("stations").place);
  claim.curve = {claim.quantity, claim.source.empty() ? claim.kind : claim.source, std::move(data)};
  if (claim.data_uncertainty)
    claim.curve.uncertainties.assign(claim.curve.profile.values.size(), *claim.data_uncertainty);
}

void read_curve(const TomlValue& table, Claim& claim) {
  claim.test = Claim::Test::curve;
  const bool has_file = table.find("file") != nullptr;
  if (has_file) claim.file = table.require("file").text();
  for (const char* key : {has_file ? "values" : "file", has_file ? "stations" : "file", "values_by_step",
                          "judged_in", "cells"}) {
    if (const TomlValue* other = table.find(key))
      refuse("{}: it cannot be combined with {}", other->place, has_file ? "a 'file'" : "'stations'");
  }
  if (const TomlValue* tolerance = table.find("tolerance"))
    claim.tolerances = {number(*tolerance, Range::positive)};
  if (const TomlValue* uncertainty = table.find("uncertainty")) {
    if (!claim.tolerances.empty()) refuse("{}: it takes the place of a tolerance", uncertainty->place);
    claim.data_uncertainty = number(*uncertainty, Range::non_negative);
  }
  if (!has_file) read_stations(table, claim);
}

void read_values(const TomlValue& table, Claim& claim) {
  if (table.find("file") != nullptr || table.find("stations") != nullptr) return read_curve(table, claim);
  const TomlValue* by_step = table.find("values_by_step");
  const TomlValue& values = by_step != nullptr ? *by_step : table.require("values");
  claim.values = numbers(values, Range::any);
  claim.every_step = by_step != nullptr;
  if (claim.every_step ? table.find("values") != nullptr
                       : claim.values.size() != std::max<std::size_t>(1, claim.where.levels())) {
    refuse(
        "{}: give either 'values', one for each of 'cells' or 'dt' or else one for the finest level, or "
        "'values_by_step'",
        values.place);
  }
  if (std::count(claim.values.begin(), claim.values.end(), 0) > 0) {
    refuse("{}: a deviation from 0 has no relative size; use an invariant with the property at-most",
           values.place);
  }
  if (const TomlValue* uncertainty = table.find("uncertainty")) {
    if (claim.every_step || claim.where.levels() > 0 || table.find("tolerance") != nullptr)
      refuse("{}: it takes the place of a tolerance, and needs one value and no 'cells'", uncertainty->place);
    claim.data_uncertainty = number(*uncertainty, Range::non_negative);
  }
  claim.judged_in = table.text_or("judged_in", "");
  const TomlValue* tolerance =
      claim.judged_in.empty() ? table.find("tolerance") : &table.require("tolerance");
  if (tolerance == nullptr) return;
  claim.tolerances = numbers(*tolerance, Range::positive);
  if (claim.tolerances.size() == 1) claim.tolerances.assign(claim.values.size(), double{claim.tolerances[0]});
  if (claim.tolerances.size() != claim.values.size())
    refuse("{}: give one tolerance, or one for each value", tolerance->place);
}

void read_invariant(const TomlValue& table, Claim& claim) {
  const std::string property =
      one_of(table.require("property"), {"constant", "non-increasing", "equals", "at-most", "at-least"});
  if (property.starts_with("at-")) {
    claim.test = Claim::Test::limited;
    claim.upper_limit = property == "at-most";
    claim.limit = number(table.require("limit"));
    return;
  }
  claim.tolerances = {number(table.require("tolerance"), Range::non_negative)};
  claim.test = property == "constant" ? Claim::Test::constant : Claim::Test::non_increasing;
  if (property != "equals") return;
  claim.test = Claim::Test::equals;
  claim.other_quantity = quantity_name(table.require("other"));
}

void read_ratio(const TomlValue& table, Claim& claim) {
  claim.test = Claim::Test::ratio;
  const TomlValue& over = table.require("over");
  over.allow_keys(selector_keys_and({}));
  claim.over = read_selector(over);
  if (!claim.over.dt.empty()) refuse("{}: the two runs of a ratio must have the same time step", over.place);
  if (claim.over.cells.size() > 1) refuse("{}: the denominator must have one number of cells", over.place);
  claim.upper_limit = table.find("at_most") != nullptr;
  if (claim.upper_limit == (table.find("at_least") != nullptr))
    refuse("{}: give one of at_least and at_most", table.place);
  claim.limit = number(table.require(claim.upper_limit ? "at_most" : "at_least"));
  claim.every_step = table.flag_or("every_step", false);
}

void read_uncertainty(const TomlValue& table, Claim& claim) {
  claim.test = Claim::Test::uncertainty;
  claim.is_relative = table.find("tolerance") != nullptr;
  if (claim.is_relative == (table.find("at_most") != nullptr))
    refuse("{}: give either at_most, which is absolute, or tolerance, which is a share of the value",
           table.place);
  if (!claim.where.cells.empty())
    refuse("{}: an uncertainty is that of the finest level, so it takes no 'cells'", table.place);
  claim.limit = number(table.require(claim.is_relative ? "tolerance" : "at_most"), Range::positive);
}

void read_robustness(const TomlValue& table, Claim& claim) {
  claim.test = Claim::Test::robustness;
  if (claim.where.levels() > 0)
    refuse("{}: a sweep is compared on its finest level, so this takes no 'cells' or 'dt'", table.place);
  claim.limit = number(table.require("at_most"), Range::positive);
}

struct ClaimKind {
  Strings keys;
  void (*read)(const TomlValue&, Claim&);
};

ClaimKind claim_kind(const std::string& name) {
  if (name == "ratio") return {{"over", "at_least", "at_most", "every_step"}, read_ratio};
  if (name == "invariant") return {{"property", "tolerance", "limit", "other"}, read_invariant};
  if (name == "uncertainty") return {{"at_most", "tolerance"}, read_uncertainty};
  if (name == "robustness") return {{"at_most"}, read_robustness};
  return {{"values", "values_by_step", "tolerance", "uncertainty", "judged_in", "file", "stations"},
          read_values};
}

// The run's own step may be shorter, so as to end on the end time.
bool takes_step(const RunSettings& settings, double dt) {
  return settings.steps == steps_to_reach(settings.end_time, dt);
}

}  // namespace

bool Selector::picks(const Case& setup) const {
  const auto fits = [](const auto& wanted, const std::string& given) {
    return !wanted || same_name(*wanted, given);
  };
  return fits(scheme, setup.scheme) && fits(solver, setup.solver) && fits(element, setup.element) &&
         (!viscosity || std::abs(*viscosity - setup.viscosity) <= 1e-12 * setup.viscosity);
}

bool Selector::names_level(std::size_t number, const RunSettings& settings) const {
  return cells.empty() ? takes_step(settings, dt.at(number)) : cells.at(number) == settings.cells;
}

bool Selector::picks(const RunSettings& settings) const {
  return picks(settings.setup) &&
         (dt.empty() || std::ranges::any_of(dt, [&](double step) { return takes_step(settings, step); })) &&
         (cells.empty() || std::count(cells.begin(), cells.end(), settings.cells) > 0);
}

Claim read_claim(const TomlValue& table) {
  Claim claim{.kind = one_of(table.require("kind"), claim_kinds), .place = table.place};
  auto [keys, read] = claim_kind(claim.kind);
  keys.insert(keys.end(), {"kind", "quantity", "source", "size"});
  table.allow_keys(selector_keys_and(keys));
  claim.where = read_selector(table);
  claim.quantity = quantity_name(table.require("quantity"));
  claim.source = table.text_or("source", "");
  read(table, claim);
  return claim;
}

Known read_known(const TomlValue& table) {
  table.allow_keys(selector_keys_and({"check", "quantity", "verdict", "why", "size"}));
  Known known{.place = table.place,
              .where = read_selector(table),
              .kind = "order",
              .why = trim(table.require("why").text())};
  const std::string verdict = one_of(table.require("verdict"), {"inconclusive", "fail", "breakdown"});
  if (verdict == "breakdown") return known;
  known.verdict = verdict == "fail" ? Verdict::fail : Verdict::inconclusive;
  if (const TomlValue* kind = table.find("check")) {
    Strings kinds = claim_kinds;
    kinds.insert(kinds.end(), {"order", "value"});
    known.kind = one_of(*kind, kinds);
  }
  for (const auto& quantity : table.require("quantity").list())
    known.quantities.push_back(quantity_name(quantity));
  return known;
}

}  // namespace nsverify
