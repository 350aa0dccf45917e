// Fits the weights of the error model; scripts/fit-error-model runs it.
#include <array>
#include <cmath>

#include "harness/judging/error_model.hpp"
#include "harness/model/serialise.hpp"
#include "harness/support/expression.hpp"
#include "harness/support/text_file.hpp"
#include "tests/calibration/synthetic.hpp"

namespace nsverify::test {
namespace {

constexpr int ladders_per_family = 100;
constexpr int largest_seed = 100'000;

struct Weight {
  const char* name;
  double ErrorModel::*member;
};

constexpr std::array<Weight, 18> weights{{{"orthogonal_term", &ErrorModel::orthogonal_term},
                                          {"cancelling_term", &ErrorModel::cancelling_term},
                                          {"saturating_term", &ErrorModel::saturating_term},
                                          {"some_noise", &ErrorModel::some_noise},
                                          {"much_noise", &ErrorModel::much_noise},
                                          {"order_gained", &ErrorModel::order_gained},
                                          {"half_order_gained", &ErrorModel::half_order_gained},
                                          {"half_order_lost", &ErrorModel::half_order_lost},
                                          {"order_lost", &ErrorModel::order_lost},
                                          {"stall", &ErrorModel::stall},
                                          {"odd_high_order", &ErrorModel::odd_high_order},
                                          {"odd_low_order", &ErrorModel::odd_low_order},
                                          {"gap_of_a_stall", &ErrorModel::gap_of_a_stall},
                                          {"usual_share", &ErrorModel::usual_share},
                                          {"decline_of_shares", &ErrorModel::decline_of_shares},
                                          {"share_of_a_bug", &ErrorModel::share_of_a_bug},
                                          {"stray_level", &ErrorModel::stray_level},
                                          {"later_terms", &ErrorModel::later_terms}}};
static_assert(sizeof(ErrorModel) == weights.size() * sizeof(double), "each weight must be listed");

// The model sees only errors above all floors.
std::vector<Synthetic> synthetic_without_floors(unsigned seed) {
  auto ladders = synthetic_ladders(seed, ladders_per_family);
  std::erase_if(ladders, [](const Synthetic& ladder) { return ladder.has_floor; });
  return ladders;
}

// Only those of right schemes have a known truth, since a mistake may spare some of the norms.
void add_real_ladders(const std::filesystem::path& folder, std::array<std::vector<Synthetic>, 2>& halves) {
  for (int number = 0;; ++number) {
    const auto file = folder / fmt::format("right-{}", number) / "run.json";
    if (!exists(file)) return;
    for (const Check& check : outcome_from_json(read_text_file(file)).checks) {
      if (check.samples.size() >= 3 && check.fit && !check.hidden_by_floor &&
          check.fit->finest_size == check.samples.back().size)
        halves.at(number / 2 % 2).push_back({.expected = check.expected, .samples = check.samples});
    }
  }
}

// The mean of -log of the chance that the model gives the truth. Right and wrong ladders count half each.
double loss_of(const ErrorModel& model, const std::vector<Synthetic>& ladders) {
  constexpr double least_chance = 1e-3;  // or one stray ladder would outweigh hundreds
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  for (const Synthetic& ladder : ladders) {
    const double chance = chance_of_order(ladder.samples, ladder.expected, default_tolerance, model);
    const std::size_t truth = ladder.is_right ? 1 : 0;
    sums.at(truth) -= std::log(std::max(ladder.is_right ? chance : 1 - chance, least_chance));
    ++counts.at(truth);
  }
  return (sums[0] / counts[0] + sums[1] / counts[1]) / 2;
}

// A search along one weight at a time, from the present ones, by ever smaller factors.
ErrorModel fitted_to(const std::vector<Synthetic>& ladders) {
  constexpr double least_gain = 0.002;  // a smaller one is within the scatter between seeds
  ErrorModel model;
  double loss = loss_of(model, ladders);
  for (const double factor : {2.0, 1.4}) {
    for (const Weight& weight : weights) {
      for (const double change : {factor, 1 / factor}) {
        ErrorModel tried = model;
        tried.*weight.member *= change;
        const double tried_loss = loss_of(tried, ladders);
        if (tried_loss > (1 - least_gain) * loss) continue;
        model = tried;
        loss = tried_loss;
        break;
      }
    }
  }
  return model;
}

void fit(const Strings& arguments) {
  if (arguments.size() != 2) refuse("expected SEED FOLDER");
  const unsigned seed = read_count(arguments[0], largest_seed);
  std::array halves{synthetic_without_floors(seed), synthetic_without_floors(seed + 1)};
  const std::size_t synthetic = halves[0].size();
  add_real_ladders(arguments[1], halves);
  const auto& [training, held_out] = halves;
  const ErrorModel present;
  const ErrorModel fitted = fitted_to(training);
  fmt::print("Fitted to {} synthetic and {} real ladders.\n\n| | present | fitted |\n|:--|--:|--:|\n",
             synthetic, training.size() - synthetic);
  for (const auto& [name, member] : weights)
    fmt::print("| {} | {:.3g} | {:.3g} |\n", name, present.*member, fitted.*member);
  fmt::print("| loss on those ladders | {:.4f} | {:.4f} |\n", loss_of(present, training),
             loss_of(fitted, training));
  fmt::print("| loss on {} others | {:.4f} | {:.4f} |\n", held_out.size(), loss_of(present, held_out),
             loss_of(fitted, held_out));
}

}  // namespace
}  // namespace nsverify::test

int main(int count, char** words) {
  try {
    nsverify::test::fit({words + 1, words + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "fit-error-model: %s\n", error.what());
    return 2;
  }
}
