#include "harness/model/settings.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "harness/model/statistic.hpp"

namespace nsverify {
namespace {

constexpr std::size_t max_values_per_setting = 100;

// A file may give their NAME=VALUE as a table.
constexpr std::array keys_of_pairs{"expect",  "set",   "values", "pattern", "exact",
                                   "profile", "probe", "label",  "env"};

// A later order for all errors takes the place of an earlier one. Those with names are read in turn.
Setting with_earlier_orders(Setting later, Setting earlier) {
  const auto is_of_all = [](const std::string& text) { return text.find('=') == std::string::npos; };
  if (std::ranges::any_of(later.values, is_of_all)) std::erase_if(earlier.values, is_of_all);
  later.values.insert(later.values.begin(), earlier.values.begin(), earlier.values.end());
  later.place = earlier.place + " or " + later.place;
  return later;
}

}  // namespace

std::span<const SettingKey> setting_keys() {
  using enum SettingKey::Shape;
  static const std::vector<SettingKey> keys{
      {"scheme", repeated, "NAME[:key=value,...]", "scheme, or its .cpp file; repeat it to compare several"},
      {"problem", single, "NAME[:key=value,...]", "built-in problem, or a problem's TOML file"},
      {"cells", list, "8,16,32",
       "cells per unit length, so that h = 1/cells; or along each side, as in 8x4,16x8"},
      {"refine", list, "0,1,2", "for a problem on a mesh file: how often each edge is halved"},
      {"dt", list, "h/2", "time step: a formula in h, a constant, or a list for a ladder in time"},
      {"end_time", single, "T", "end time; dt is shortened so that equal steps end on it"},
      {"steps", single, "N", "number of steps, in place of the end time"},
      {"steady", single, "", "solve the steady equations by Newton's method, in place of time steps"},
      {"viscosity", list, "0.01[,0.001]", "kinematic viscosity; a list is a sweep"},
      {"element", list, "P2P1", "velocity-pressure pair; P: simplices, Q: squares or cubes"},
      {"solver", repeated, "NAME[:key=value,...]", "linear solver; repeat it to compare several"},
      {"expect", repeated, "QUANTITY=ORDER", "expected order, in place of the one from the scheme's bound"},
      {"tolerance", single, "0.15", tolerance_help},
      {"sweep", single, "alpha=0,0.5,1",
       "the values of a scheme's or the problem's parameter, of the viscosity or of dt; an adaptive "
       "scheme's tolerances make a ladder"},
      {"reference", single, "NAME[:key=value,...]",
       "measure the errors against this scheme on the same levels"},
      {"start", single, "auto", "the initial velocity: stokes, stokes-with-pressure, l2 or interpolant"},
      {"history", single, "own|exact",
       "with exact, the states before t = 0 are the exact solution's, so a multistep scheme needs no start"},
      {"uneven", single, "alternating|random", "prescribed uneven steps, whose mean is dt"},
      {"quadrature", single, "gauss-3",
       "the rule for the forms and the forcing, by its points along each axis"},
      {"error_quadrature", single, "trapezoid-3",
       "the rule for the errors: gauss-N, or trapezoid-N with N parts"},
      {"sums_from", single, "1",
       "the first step in the velocity's sums over time; step 0 gets the weight dt"},
      {"pictures", list, "1,2.5",
       "times at which to draw the finest level's vorticity, speed and streamlines; or none"},
      {"vtu", list, "0,0.5,1", "times at which to write the finest level for ParaView"},
      {"quantities", list, "u_l2,energy",
       "judge and show only these; some, such as spectrum and stable_dt, are measured only if named"},
      {"relative", single, "", "divide each error by the same norm of the solution"},
      {"probe", repeated, "NAME=u_y(0.5,0.2)",
       "record a component of the velocity, the pressure or a further field at a point"},
      {"profile", repeated, "NAME=u_x(0.5,y)", "record such a component along an axis, at the end time"},
      {"values", repeated, "mean(drag)",
       "the mean, max, min, amplitude or frequency of a quantity over time"},
      {"from", single, "T", from_help},
      {"label", repeated, "SCHEME=TEXT", "the name in tables and legends"},
  };
  return keys;
}

Setting make_setting(const SettingKey& key, const Strings& values, const std::string& place) {
  Setting setting{.place = place};
  for (const auto& value : values) {
    const Strings parts = key.shape == SettingKey::Shape::list ? split_list(value) : Strings{trim(value)};
    setting.values.insert(setting.values.end(), parts.begin(), parts.end());
  }
  if (setting.values.empty()) refuse("{}: the list is empty", place);
  if (key.shape == SettingKey::Shape::single && setting.values.size() > 1)
    refuse("{}: expected one value", place);
  if (setting.values.size() > max_values_per_setting) {
    refuse("{}: {} values are above the limit of {}", place, setting.values.size(), max_values_per_setting);
  }
  return setting;
}

Settings settings_from(const TomlValue& table, std::span<const SettingKey> keys) {
  Settings settings;
  for (const auto& key : keys) {
    const TomlValue* value = table.find(key.name);
    if (value == nullptr) continue;
    Strings values;
    const bool takes_pairs =
        key.shape == SettingKey::Shape::repeated && std::ranges::count(keys_of_pairs, key.name) > 0;
    if (takes_pairs && value->kind == TomlValue::Kind::table) {
      for (const auto& entry : value->entries()) {
        const bool is_vector = key.name == "exact" && entry.kind == TomlValue::Kind::array;
        const std::string text = join(entry.texts(), ",");
        values.push_back(entry.name + "=" + (is_vector ? "[" + text + "]" : text));
      }
    } else {
      values = value->texts();
    }
    settings[std::string(key.name)] = make_setting(key, values, value->place);
  }
  return settings;
}

Settings overlay(Settings base, const Settings& top) {
  if (top.contains("end_time") && top.contains("steps")) {
    refuse("{} and {}: give an end time or a number of steps, not both; for N steps to T, set dt to T/N",
           top.at("end_time").place, top.at("steps").place);
  }
  if (top.contains("cells") && top.contains("refine")) {
    refuse("{} and {}: cells are for a box and refinements for a mesh file; give one", top.at("cells").place,
           top.at("refine").place);
  }
  if (top.contains("cells")) base.erase("refine");
  if (top.contains("refine")) base.erase("cells");
  if (top.contains("end_time")) base.erase("steps");
  if (top.contains("steps")) base.erase("end_time");
  for (const auto& [key, setting] : top) {
    const bool adds_up = key == "expect" && base.contains(key);
    base[key] = adds_up ? with_earlier_orders(setting, base.at(key)) : setting;
  }
  return base;
}

}  // namespace nsverify
