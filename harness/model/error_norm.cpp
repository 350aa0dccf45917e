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

// In the order of `ErrorNorm::InTime`.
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
                     in_space == InSpace::l2 ? "l2" : "h1");
}

std::string ErrorNorm::meaning() const {
  if (field == MeasuredField::predictor)
    return ErrorNorm{MeasuredField::velocity, in_space, in_time}.name() +
           " of the first stage of a two-stage scheme";
  if (field == MeasuredField::pressure && in_time == InTime::end)
    return "pressure error in L2 of the last step";  // which may stand before the end time
  return fmt::format(fmt::runtime(wordings.at(static_cast<std::size_t>(in_time)).meaning), field.words,
                     in_space == InSpace::l2 ? "L2" : "the H1 seminorm");
}

std::vector<ErrorNorm> norms_of(const MeasuredField& field) {
  using enum ErrorNorm::InSpace;
  using enum ErrorNorm::InTime;
  if (field == MeasuredField::pressure) return {{field, l2, end}, {field, l2, sum}, {field, l2, mean}};
  if (field == MeasuredField::predictor) return {{field, l2, square_sum}, {field, h1, square_sum}};
  return {{field, l2, end},     {field, h1, end},     {field, l2, square_sum}, {field, h1, square_sum},
          {field, l2, largest}, {field, h1, largest}, {field, l2, quotient},   {field, l2, weighted_largest}};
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
