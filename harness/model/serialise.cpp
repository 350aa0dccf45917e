#include "harness/model/serialise.hpp"

#include <cstring>
#include <limits>
#include <nlohmann/json.hpp>

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(json& out, const std::optional<T>& value) {
    if (value) out = *value;
  }
  static void from_json(const json& in, std::optional<T>& value) {
    value = in.is_null() ? std::nullopt : std::optional(in.get<T>());
  }
};

// JSON has no NaN or infinity; they are written as null.
template <>
struct nlohmann::adl_serializer<double> {
  static void to_json(json& out, double value) { nlohmann::to_json(out, value); }
  static void from_json(const json& in, double& value) {
    value = std::numeric_limits<double>::quiet_NaN();
    if (!in.is_null()) nlohmann::from_json(in, value);
  }
};

namespace nsverify {

using nlohmann::json;

// A missing key takes the member's default, so that files stay readable when members are added.
// NOLINTBEGIN: the macros' expansions are the library's
NLOHMANN_JSON_SERIALIZE_ENUM(Verdict, {{Verdict::fail, "fail"},
                                       {Verdict::pass, "pass"},
                                       {Verdict::inconclusive, "inconclusive"}})
NLOHMANN_JSON_SERIALIZE_ENUM(ErrorSource, {{ErrorSource::exact_solution, "exact solution"},
                                           {ErrorSource::successive_levels, "successive levels"},
                                           {ErrorSource::reference_scheme, "reference scheme"},
                                           {ErrorSource::none, "none"}})
NLOHMANN_JSON_SERIALIZE_ENUM(BreakdownCause, {{BreakdownCause::other, "other"},
                                              {BreakdownCause::blow_up, "blow-up"},
                                              {BreakdownCause::machine, "machine"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Footing, {{Footing::unstated, "unstated"},
                                       {Footing::proved, "proved"},
                                       {Footing::standard, "standard argument"},
                                       {Footing::assumed, "assumed"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Conventions, start, quadrature, error_quadrature, sums_from,
                                                uneven, history, steady, relative)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Parameter, name, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Term, h, dt)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Path, h, dt)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Bound, terms, source, footing)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Expectation, quantity, order, bound, from_user,
                                                assumes_smoothness)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Case, scheme, problem, problem_source, element, solver,
                                                viscosity, conventions, equations)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(SideCells, length, cells)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(RunSettings, setup, cells, steps, end_time, extras, mesh_size,
                                                picture_times, vtu_times, cell_unit, shape, chosen_steps,
                                                samplings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Series, steps, times, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Picture, extent, columns, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Snapshot, time, pictures)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ResidualHistory, step, residuals)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Profile, coordinate, stations, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(MeasuredArray, name, degree, time, dimension, h)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ReferenceCurve, quantity, source, profile, uncertainties)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(RunResult, dofs, values, series, round_off, solver_floor,
                                                breakdown, spectrum, pictures, residuals, snapshots,
                                                floor_factors, cause, doubts, arrays, rounding_floors,
                                                profiles, histories, sampling_uncertainties, readings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(OwnQuantity, name, meaning)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(MeasuredField, name, words, symbol)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Sweep, scheme, parameter, value, is_of_scheme, beside)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Run, settings, result)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(
    Ladder, part, title, group, path, refinement, errors, shown, sweep, solver_conditions,
    may_break_down_because, expectations, unjudged_because, parameters, runs, differences, floor_probe,
    extra_level, warning, stops_when_steady, references, foreign, columns, added_levels, further_runs,
    tolerance, sides, own_quantities, chooses_steps, in_tolerance, functionals, in_degree, rates_only,
    needs_every_value, states_fixed_size, forcing_statement, has_discrete_solution, may_lose_order, notices,
    fields, method_order, reads_solution_files, profiles, reference_curves, is_free_of_dt, label,
    statistics_from)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Sample, size, error)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Fit, order, uncertainty, coarsest_size, finest_size)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Check, ladder, kind, quantity, expected, observed, verdict,
                                                reason, samples, from_differences, fit, known_verdict,
                                                known_because, diagnosis, outlook, from_further_runs)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Quote, ladder, level, step, kind, source, quantity, value,
                                                verdict)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Provenance, command, version, commit, libraries, machine,
                                                started, seconds, reused_runs)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Mistake, term, kind, size, sentence)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Measurement, name, value, verdict, reason, is_judged)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ProbeResult::Row, measurement, property, ladder, checks)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ProbeResult, rows, mistakes, growth, has_explicit_diffusion,
                                                keeps_steady_flows, caveat)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(DataSheet, scheme, verdict, summary, mistakes, rows, growth)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outcome, name, title, source, note, ladders, checks, quotes,
                                                provenance, data_sheets)
// NOLINTEND

namespace {

constexpr std::string_view format_name = "nsverify-run";

json to_binary(const std::vector<double>& numbers) {
  json::binary_t::container_type bytes(numbers.size() * sizeof(double));
  if (!bytes.empty()) std::memcpy(bytes.data(), numbers.data(), bytes.size());
  return json::binary(std::move(bytes));
}

std::vector<double> from_binary(const json& binary) {
  const auto& bytes = binary.get_binary();
  std::vector<double> numbers(bytes.size() / sizeof(double));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  return numbers;
}

// This includes the frames and files, which run.json leaves out.
json whole_settings(const RunSettings& settings) {
  json message = settings;
  message["frame_times"] = settings.frame_times;
  return message;
}

json whole_result(const RunResult& result) {
  json message = result;
  message["vtu_files"] = result.vtu_files;
  message["mistake"] = result.mistake;
  message["record"] = result.record;
  message["frames"] = json::array();
  for (const auto& frame : result.frames) {
    json parts{to_binary(frame.velocity), to_binary(frame.pressure), to_binary(frame.predictor)};
    for (const auto& field : frame.fields) parts.push_back(to_binary(field));
    message["frames"].push_back(std::move(parts));
  }
  return message;
}

RunResult result_from(const json& message) {
  auto result = message.get<RunResult>();
  message.at("vtu_files").get_to(result.vtu_files);
  result.mistake = message.value("mistake", "");
  result.record = message.value("record", "");
  for (const auto& frame : message.at("frames")) {
    result.frames.push_back({from_binary(frame.at(0)), from_binary(frame.at(1)), from_binary(frame.at(2))});
    for (std::size_t i = 3; i < frame.size(); ++i)
      result.frames.back().fields.push_back(from_binary(frame[i]));
  }
  return result;
}

std::string to_bytes(const json& message) {
  std::string bytes;
  json::to_cbor(message, bytes);
  return bytes;
}

bool is_whole(const Picture& picture) {
  return picture.columns > 0 && !picture.values.empty() && picture.values.size() % picture.columns == 0;
}

bool is_whole(const Profile& profile) {
  return profile.stations.size() > 1 && profile.stations.size() == profile.values.size();
}

// What the reports rely on.
bool consistent(const Outcome& outcome) {
  for (const auto& ladder : outcome.ladders) {
    if (ladder.runs.empty() ||
        ladder.differences.size() > ladder.runs.size() - (ladder.extra_level ? 0 : 1)) {
      return false;
    }
    for (const ReferenceCurve& curve : ladder.reference_curves) {
      if (!is_whole(curve.profile) ||
          (!curve.uncertainties.empty() && curve.uncertainties.size() != curve.profile.values.size()))
        return false;
    }
    for (const auto& [settings, result] : ladder.runs) {
      if (std::min(settings.cells, settings.steps) < (ladder.origin().has_known_case ? 1 : 0)) return false;
      if (!settings.shape.empty() && (settings.shape.size() != ladder.sides.size() ||
                                      std::ranges::min(settings.shape, {}, &SideCells::cells).cells < 1))
        return false;
      const auto whole = [](const auto& named) { return is_whole(named.second); };
      if (!std::all_of(result.pictures.begin(), result.pictures.end(), whole)) return false;
      if (!std::ranges::all_of(result.profiles, whole) || !std::ranges::all_of(result.histories, whole))
        return false;
      for (const auto& snapshot : result.snapshots) {
        if (!std::all_of(snapshot.pictures.begin(), snapshot.pictures.end(), whole)) return false;
      }
      for (const auto& [name, series] : result.series) {
        if (series.steps.size() != series.values.size() || series.times.size() != series.values.size())
          return false;
      }
    }
  }
  for (const auto& check : outcome.checks) {
    if (check.ladder >= outcome.ladders.size()) return false;
  }
  for (const auto& quote : outcome.quotes) {
    if (quote.ladder >= outcome.ladders.size() || quote.level >= outcome.ladders[quote.ladder].runs.size())
      return false;
  }
  for (const auto& sheet : outcome.data_sheets) {
    if (!sheet.growth.values.empty() && !is_whole(sheet.growth)) return false;
  }
  return !outcome.ladders.empty();
}

// Arrays of numbers stay on one line, or the series would make the file unreadable and several times larger.
void write_indented(std::string& out, const json& value, std::size_t depth) {
  const auto dump = [](const json& flat) {
    return flat.dump(-1, ' ', false, json::error_handler_t::replace);
  };
  if (!value.is_structured() || std::none_of(value.begin(), value.end(), std::mem_fn(&json::is_structured))) {
    out += dump(value);
    return;
  }
  out += value.is_object() ? "{" : "[";
  for (auto item = value.begin(); item != value.end(); ++item) {
    out += (item == value.begin() ? "\n" : ",\n") + std::string(depth + 1, ' ');
    if (value.is_object()) out += dump(item.key()) + ": ";
    write_indented(out, *item, depth + 1);
  }
  out += "\n" + std::string(depth, ' ') + (value.is_object() ? "}" : "]");
}

}  // namespace

std::string outcome_to_json(const Outcome& outcome) {
  json file = outcome;
  file["format"] = format_name;
  file["format_version"] = outcome_format_version;
  std::string text;
  write_indented(text, file, 0);
  return text + "\n";
}

Outcome outcome_from_json(std::string_view text) {
  try {
    const json file = json::parse(text);
    if (!file.is_object() || file.value("format", "") != format_name)
      refuse("nsverify did not write this file");
    if (const int version = file.at("format_version"); version > outcome_format_version) {
      refuse("the file has format version {}, and this nsverify reads up to {}; update it", version,
             outcome_format_version);
    }
    auto outcome = file.get<Outcome>();
    if (!consistent(outcome)) refuse("the file is damaged: its parts do not fit together");
    return outcome;
  } catch (const json::exception& error) {
    refuse("the file is damaged: {}", error.what());
  }
}

std::string settings_to_json(const RunSettings& settings) {
  return whole_settings(settings).dump(-1, ' ', false, json::error_handler_t::replace);
}

std::string result_to_bytes(const RunResult& result) {
  return to_bytes(whole_result(result));
}

RunResult result_from_bytes(std::string_view bytes) {
  return result_from(json::from_cbor(bytes));
}

std::string record_of(const ProbeResult& result) {
  return json(result).dump(-1, ' ', false, json::error_handler_t::replace);
}

ProbeResult probe_result_from(std::string_view record) {
  return json::parse(record).get<ProbeResult>();
}

std::string runs_to_bytes(const std::vector<Run>& runs) {
  json message = json::array();
  for (const auto& run : runs)
    message.push_back(json::array({whole_settings(run.settings), whole_result(run.result)}));
  return to_bytes(message);
}

std::vector<Run> runs_from_bytes(std::string_view bytes) {
  std::vector<Run> runs;
  for (const auto& run : json::from_cbor(bytes)) {
    runs.push_back({run.at(0).get<RunSettings>(), result_from(run.at(1))});
    run.at(0).at("frame_times").get_to(runs.back().settings.frame_times);
  }
  return runs;
}

}  // namespace nsverify
