#include "schemes/audit/explanation.hpp"

#include <cmath>

namespace nsverify {
namespace {

// Of the coefficient. The first is as exact as the iteration goes. A mistake that is no suspect's leaves far
// more than the second, and a large one that is leaves less than the third before the iteration.
constexpr double explained_share = 1e-6;
constexpr double small_share = 0.02;
constexpr double hopeless_share = 0.6;

double dot(const Numbers& a, const Numbers& b) {
  return inner_product(a, b, a.size());
}

// The amounts of one or two responses that leave the least of `rest`, by the normal equations.
Numbers least_squares(const std::vector<Numbers>& responses, const Numbers& rest) {
  const Numbers& a = responses.front();
  const Numbers& b = responses.back();
  if (responses.size() == 1) return {-dot(a, rest) / dot(a, a)};
  const double determinant = dot(a, a) * dot(b, b) - dot(a, b) * dot(a, b);
  return {(dot(a, b) * dot(b, rest) - dot(b, b) * dot(a, rest)) / determinant,
          (dot(a, b) * dot(a, rest) - dot(a, a) * dot(b, rest)) / determinant};
}

Numbers after(Numbers rest, const std::vector<Numbers>& responses, const Numbers& amounts) {
  for (std::size_t i = 0; i < amounts.size(); ++i) add_scaled(rest, amounts[i], responses[i]);
  return rest;
}

// One suspect or two, with what they leave of the coefficient.
struct Candidate {
  std::vector<Remedy> remedies{};
  std::vector<Numbers> responses{};
  Coefficient rest{};
  double misfit = 1;  // the share that their responses leave

  Candidate with(const Candidate& second) const {
    Candidate both = *this;
    both.remedies.push_back(second.remedies.front());
    both.responses.push_back(second.responses.front());
    return both.fitted();
  }

  Candidate fitted() const {
    Candidate same = *this;
    const double left = size_of(after(rest.values, responses, least_squares(responses, rest.values)));
    same.misfit = std::isfinite(left) ? left / rest.size : 1;
    return same;
  }
};

void sort_by_misfit(std::vector<Candidate>& candidates) {
  std::ranges::stable_sort(candidates, {}, &Candidate::misfit);
}

class Explainer {
 public:
  Explainer(const Examination& examination, const std::vector<Suspect>& suspects)
      : expansion_(examination.expansion), power_(examination.offence().value()) {
    for (const OrderInTime& order : examination.orders) {
      const bool is_below = power_ < order.declared.order && order.declared.unknown != Unknown::predictor;
      // A coefficient means nothing above a lower one that stays, as an error in space does.
      if (is_below && (order.offence || order.is_sharp)) unknowns_.push_back(order.declared.unknown);
    }
    whole_ = coefficient_in(expansion_);
    for (const Suspect& suspect : suspects)
      singles_.push_back(Candidate{{{suspect}}, {response_to(suspect)}, whole_}.fitted());
    sort_by_misfit(singles_);
  }

  Explanation explanation() const {
    if (singles_.empty()) return {};
    const Candidate best = settled(singles_.front());
    if (explains(best)) return has_rival(best) ? Explanation{} : Explanation{best.remedies};
    for (const Candidate& pair : likely_pairs(best)) {
      if (const Candidate both = settled(pair); explains(both)) return {those_needed(both)};
    }
    if (best.rest.size > small_share * whole_.size || has_rival(best)) return {};
    return {best.remedies, best.rest.is_certain()};
  }

 private:
  // The velocity's and the pressure's, one after the other.
  Coefficient coefficient_in(const Expansion& expansion) const {
    Coefficient all;
    double square = 0;
    for (const Unknown& unknown : unknowns_) {
      const Coefficient part = expansion.coefficient(unknown, power_);
      all.values.insert(all.values.end(), part.values.begin(), part.values.end());
      square += std::pow(part.uncertainty, 2) * static_cast<double>(part.values.size());
    }
    all.size = size_of(all.values);
    all.uncertainty = std::sqrt(square / static_cast<double>(all.values.size()));
    return all;
  }

  Trial with(const std::vector<Remedy>& remedies) const {
    Trial trial = expansion_.trial();
    trial.remedies.insert(trial.remedies.end(), remedies.begin(), remedies.end());
    return trial;
  }

  // Two short runs give it, since an accuracy of a percent will do.
  Numbers response_to(const Suspect& suspect) const {
    const double amount = power_ < 2 ? 1e-3 : 0.1;
    const Trial trial = with({{suspect, amount}});
    Numbers response(whole_.values.size());
    for (const auto& [index, weight] : {std::pair{0, -1.0}, {2, 2.0}}) {
      const TrialRun& plain = expansion_.runs().at(index);
      const TrialRun changed = run_trial(trial, plain.steps);
      Numbers change;
      for (const Unknown& unknown : unknowns_) {
        const Numbers part =
            sum_of({{1, &changed.errors.at(unknown).values}, {-1, &plain.errors.at(unknown).values}});
        change.insert(change.end(), part.begin(), part.end());
      }
      add_scaled(response, weight / (amount * std::pow(plain.dt(), power_)), change);
    }
    return response;
  }

  bool explains(const Candidate& candidate) const {
    const Coefficient& rest = candidate.rest;
    return rest.size <= explained_share * whole_.size ||
           (rest.vanishes() && rest.size < 5 * small_share * whole_.size);
  }

  // Gauss and Newton's iteration on the amounts, with Broyden's update of the responses.
  Candidate settled(Candidate candidate) const {
    constexpr int most_iterations = 10;
    constexpr double slowest_gain = 0.9;
    for (int i = 0; i < most_iterations && candidate.misfit < hopeless_share && !explains(candidate); ++i) {
      Candidate next = candidate;
      const Numbers change = least_squares(next.responses, next.rest.values);
      const Numbers foreseen = after(next.rest.values, next.responses, change);
      if (!(size_of(foreseen) < slowest_gain * next.rest.size)) break;
      for (std::size_t j = 0; j < change.size(); ++j) next.remedies[j].amount += change[j];
      try {
        Expansion expansion(with(next.remedies));
        if (expansion.runs().size() < expansion_.runs().size()) expansion.refine();
        next.rest = coefficient_in(expansion);
      } catch (const Breakdown&) {
        break;
      }
      const Numbers surprise = sum_of({{1, &next.rest.values}, {-1, &foreseen}});
      for (std::size_t j = 0; j < change.size(); ++j)
        add_scaled(next.responses[j], change[j] / dot(change, change), surprise);
      candidate = std::move(next);
    }
    return candidate;
  }

  // On a poor element, two terms can leave the same error.
  bool has_rival(const Candidate& best) const {
    const std::string term = mistake_behind(best.remedies.front()).term;
    return std::ranges::any_of(singles_, [&](const Candidate& other) {
      return mistake_behind(other.remedies.front()).term != term &&
             other.misfit < 2 * best.misfit + small_share &&
             settled(other).rest.size < 2 * best.rest.size + 3 * best.rest.uncertainty;
    });
  }

  // A small mistake beside a large one shows only in what the large one's remedy leaves.
  std::vector<Candidate> likely_pairs(const Candidate& best) const {
    constexpr std::size_t most_of_a_kind = 2;
    std::vector<Candidate> beside_best;
    std::vector<Candidate> others;
    for (auto first = singles_.begin(); first != singles_.end(); ++first) {
      for (auto second = std::next(first); second != singles_.end(); ++second) {
        if (overlap(first->remedies.front().suspect, second->remedies.front().suspect)) continue;
        const bool has_best = first == singles_.begin();
        (has_best ? beside_best : others).push_back((has_best ? best : *first).with(*second));
      }
    }
    std::vector<Candidate> pairs;
    for (auto* some : {&beside_best, &others}) {
      sort_by_misfit(*some);
      std::copy_n(some->begin(), std::min(some->size(), most_of_a_kind), std::back_inserter(pairs));
    }
    std::ranges::stable_sort(pairs, {}, [](const Candidate& pair) { return pair.misfit * pair.rest.size; });
    return pairs;
  }

  // The iteration on one suspect may have stopped short, and the second then only took up its noise.
  std::vector<Remedy> those_needed(const Candidate& pair) const {
    constexpr double least_over_rest = 10;
    std::vector<Remedy> needed;
    for (std::size_t i = 0; i < pair.remedies.size(); ++i) {
      const double effect = std::abs(pair.remedies[i].amount) * size_of(pair.responses[i]);
      if (effect > least_over_rest * std::max(pair.rest.size, pair.rest.uncertainty))
        needed.push_back(pair.remedies[i]);
    }
    return needed;
  }

  const Expansion& expansion_;
  int power_;
  std::vector<Unknown> unknowns_;
  Coefficient whole_;
  std::vector<Candidate> singles_;  // the best first
};

}  // namespace

Explanation explain(const Examination& examination, const std::vector<Suspect>& suspects) {
  try {
    return Explainer(examination, suspects).explanation();
  } catch (const Breakdown&) {
    return {};
  }
}

}  // namespace nsverify
