#include "harness/model/error_norm.hpp"

#include <fmt/format.h>

#include <array>

namespace nsverify {
namespace {

// In these patterns {0} stands for the field, and {1} for the norm in space.
struct Wording {
  const char* name;
  const char* meaning;
};

// They stand in the order of `ErrorNorm::InTime`.
constexpr std::array<Wording, 7> wordings{
    {{"{0}_{1}", "{0} error in {1} at the end time"},
     {"{0}_l2{1}", "{0} error in {1}, square-summed over the steps"},
     {"{0}_max{1}", "largest {0} error in {1} of any step"},
     {"d{0}dt_l2{1}", "{1} error of the {0}'s difference quotient, square-summed over the steps"},
     {"{0}_l1{1}", "{0} error in {1}, summed over the steps"},
     {"{0}_mean_{1}", "error in {1} of the {0}'s mean over time"},
     {"{0}_weighted_max{1}", "largest {0} error in {1} of any step, weighted by min(t, 1)"}}};

}  // namespace

std::string ErrorNorm::name() const {
  return fmt::format(fmt::runtime(wordings.at(static_cast<std::size_t>(in_time)).name), field.name,
                     std::array{"l2", "h1", "linf"}.at(static_cast<std::size_t>(in_space)));
}

std::string ErrorNorm::meaning() const {
  if (field == MeasuredField::predictor)
    return ErrorNorm{MeasuredField::velocity, in_space, in_time}.name() +
           " of the first stage of a two-stage scheme";
  const char* norm =
      std::array{"L2", "the H1 seminorm", "the maximum norm"}.at(static_cast<std::size_t>(in_space));
  if (field == MeasuredField::pressure && in_time == InTime::end)
    return fmt::format("pressure error in {} of the last step", norm);  // which may stand before the end time
  return fmt::format(fmt::runtime(wordings.at(static_cast<std::size_t>(in_time)).meaning), field.words, norm);
}

bool ErrorNorm::is_on_request() const {
  return in_time == InTime::mean || in_time == InTime::weighted_largest || in_space == InSpace::linf ||
         (field == MeasuredField::pressure && in_time == InTime::square_sum);
}

std::vector<ErrorNorm> norms_of(const MeasuredField& field) {
  using enum ErrorNorm::InSpace;
  using enum ErrorNorm::InTime;
  if (field == MeasuredField::pressure)
    return {
        {field, l2, end}, {field, l2, sum}, {field, l2, mean}, {field, l2, square_sum}, {field, linf, end}};
  if (field == MeasuredField::predictor) return {{field, l2, square_sum}, {field, h1, square_sum}};
  return {{field, l2, end},     {field, h1, end},     {field, l2, square_sum}, {field, h1, square_sum},
          {field, l2, largest}, {field, h1, largest}, {field, l2, quotient},   {field, l2, weighted_largest},
          {field, linf, end}};
}

std::optional<ErrorNorm> norm_named(std::string_view name, const MeasuredFields& further) {
  MeasuredFields fields{MeasuredField::velocity, MeasuredField::pressure, MeasuredField::predictor};
  fields.insert(fields.end(), further.begin(), further.end());
  for (const MeasuredField& field : fields) {
    for (const ErrorNorm& norm : norms_of(field)) {
      if (norm.name() == name) return norm;
    }
  }
  return std::nullopt;
}

}  // namespace nsverify
