#include "schemes/audit/examination.hpp"

#include <cmath>

#include "harness/judging/judge.hpp"

namespace nsverify {
namespace {

// A fifth of the coefficient that the faintest mistake of size 1e-3 leaves, which is one in the viscous term.
// Each power of dt brings a time derivative.
double sharp_uncertainty(const Unknown& unknown, int power) {
  constexpr double in_c0 = 2e-7;
  constexpr double frequency = 20;
  return (unknown == Unknown::pressure ? 10 : 1) * in_c0 * std::pow(frequency, power);
}

// The first coefficient below the declared order that does not vanish, if there is one.
struct Lead {
  int power = 0;
  Coefficient coefficient{};
};

std::vector<int> powers_to_examine(const Trial& trial, double below) {
  std::vector<int> powers;
  for (int power = trial.first_power; power < below && (trial.first_power == 0 || powers.empty()); ++power)
    powers.push_back(power);
  return powers;
}

std::optional<Lead> lead_of(const Expansion& expansion, const Unknown& unknown, double below) {
  for (const int power : powers_to_examine(expansion.trial(), below)) {
    Coefficient coefficient = expansion.coefficient(unknown, power);
    if (!coefficient.vanishes()) return Lead{power, std::move(coefficient)};
  }
  return std::nullopt;
}

bool is_sharp(const Expansion& expansion, const DeclaredOrder& declared) {
  return std::ranges::none_of(powers_to_examine(expansion.trial(), declared.order), [&](int power) {
    const Coefficient coefficient = expansion.coefficient(declared.unknown, power);
    return coefficient.size + coefficient.uncertainty > sharp_uncertainty(declared.unknown, power);
  });
}

std::string term_text(int power) {
  return power == 0 ? "a part that stays as dt goes to 0" : fmt::format("a term of order {} in dt", power);
}

class Examiner {
 public:
  Examiner(const Trial& trial, bool is_thorough)
      : declared_(declared_orders(trial)), expansion_(trial), is_thorough_(is_thorough) {
    const auto is_open = [&](const DeclaredOrder& declared) {
      const auto lead = lead_of(expansion_, declared.unknown, declared.order);
      return lead ? !lead->coefficient.is_certain() : is_thorough && !is_sharp(expansion_, declared);
    };
    if (std::ranges::none_of(declared_, is_open)) return;
    coarser_ = expansion_;
    expansion_.refine();
  }

  Examination result() {
    Examination examination{expansion_};
    for (const DeclaredOrder& declared : declared_) examination.orders.push_back(order_of(declared));
    return examination;
  }

 private:
  // What is no power series changes with the steps that it is fitted to.
  bool is_real(const Unknown& unknown, const Lead& lead) const {
    constexpr double agreement = 0.1;
    if (lead.coefficient.is_certain() || !coarser_) return lead.coefficient.is_certain();
    Numbers change = coarser_->coefficient(unknown, lead.power).values;
    add_scaled(change, -1, lead.coefficient.values);
    return size_of(change) <= agreement * lead.coefficient.size;
  }

  OrderInTime order_of(const DeclaredOrder& declared) {
    const auto lead = lead_of(expansion_, declared.unknown, declared.order);
    if (lead && is_real(declared.unknown, *lead)) return with_lead(declared, *lead);
    if (!is_sharp(expansion_, declared)) return by_rates(declared);
    OrderInTime order{.declared = declared, .verdict = Verdict::pass, .is_sharp = true};
    for (auto power = static_cast<int>(std::ceil(declared.order));
         !order.observed && power < declared.order + 3; ++power) {
      if (!expansion_.coefficient(declared.unknown, power).vanishes()) order.observed = power;
    }
    if (declared.order == 0) {
      order.reason = fmt::format("The scheme declares no order of the {} here.", declared.name());
      return order;
    }
    Strings sizes;
    for (int power = 0; power < declared.order; ++power)
      sizes.push_back(
          fmt::format("c{} = {:.0e}", power, expansion_.coefficient(declared.unknown, power).size));
    order.reason = fmt::format("The {}'s error has no term below the order {:g} in dt: {}.", declared.name(),
                               declared.order, join(sizes, ", "));
    return order;
  }

  OrderInTime by_rates(const DeclaredOrder& declared) const {
    const auto judged = [&](const Expansion& runs) {
      return judge(runs.samples(declared.unknown), declared.order, {.is_own_ladder = true});
    };
    Judgement rates = judged(expansion_);
    if (is_thorough_ && rates.verdict == Verdict::inconclusive) {
      Expansion longer = expansion_;
      longer.refine();
      if (const Judgement later = judged(longer); later.verdict == Verdict::pass) rates = later;
    }
    return {
        declared, rates.verdict, rates.fit ? std::optional(rates.fit->order) : std::nullopt,
        fmt::format("A power series in dt fits the {}'s error too loosely, so only its rates are judged. {}",
                    declared.name(), rates.reason)};
  }

  // A coefficient that shrinks with the mesh is an error in space, or a term that holds the cells' own sizes.
  // Meshes as small as these show no power above 2; the steady ladder does.
  OrderInTime with_lead(const DeclaredOrder& declared, const Lead& lead) {
    constexpr double least_rate = 0.5;
    constexpr double highest_rate = 2;
    constexpr double tolerance = 0.3;
    OrderInTime order{declared, Verdict::pass, declared.order};
    // The fit gives only the next one of the later coefficients.
    for (int power = lead.power; power < std::min<double>(declared.order, lead.power + 2); ++power) {
      const bool is_second = power > lead.power;
      const Coefficient coarse = expansion_.coefficient(declared.unknown, power, is_second);
      if (is_second && !coarse.is_certain()) break;
      const int cells = expansion_.trial().cells;
      const auto rate_to = [&](int finer) {
        return pair_rate({1.0 / cells, coarse.size},
                         {1.0 / finer, on_mesh(finer).coefficient(declared.unknown, power, is_second).size});
      };
      const double allowed = declared.power_of_h(power);
      const double enough = std::min(allowed, highest_rate) - tolerance;
      // A mesh of two cells can suit a symmetric flow better than one of three.
      double rate = rate_to(cells + cells / 2);
      if (rate >= least_rate && rate < enough) rate = rate_to(2 * cells);
      const std::string found =
          fmt::format("The {}'s error has {}: c{} = {:.1e}, with an uncertainty of {:.0e}.", declared.name(),
                      term_text(power), power, coarse.size, coarse.uncertainty);
      if (rate < least_rate)
        return {declared, Verdict::fail, power, found, is_second ? std::nullopt : std::optional(power)};
      if (rate < enough) order.verdict = Verdict::inconclusive;
      order.reason =
          trim(fmt::format("{} {} On a finer mesh it falls like h^{:.1f}, {}.", order.reason, found, rate,
                           std::isfinite(allowed) ? fmt::format("where the bound has h^{:g}", allowed)
                                                  : "but the bound has no such term"));
    }
    return order;
  }

  const Expansion& on_mesh(int cells) {
    if (!finer_.contains(cells)) {
      Trial trial = expansion_.trial();
      trial.cells = cells;
      Expansion& added = finer_.emplace(cells, trial).first->second;
      if (coarser_) added.refine();
    }
    return finer_.at(cells);
  }

  std::vector<DeclaredOrder> declared_;
  Expansion expansion_;
  bool is_thorough_;
  std::optional<Expansion> coarser_;  // in time, if it has been refined
  std::map<int, Expansion> finer_;    // in space, by their cells
};

}  // namespace

Verdict Examination::verdict() const {
  return std::ranges::max(orders, {}, &OrderInTime::verdict).verdict;
}

std::optional<int> Examination::offence() const {
  std::optional<int> lowest;
  for (const OrderInTime& order : orders) {
    if (order.offence && order.declared.unknown != Unknown::predictor)
      lowest = std::min(lowest.value_or(*order.offence), *order.offence);
  }
  return lowest;
}

Examination examine(const Trial& trial, bool is_thorough) {
  return Examiner(trial, is_thorough).result();
}

Trial without_terms_in_h(const Trial& trial) {
  constexpr int steps = 32;
  if (!depends_on_h(trial)) return trial;
  Trial without = trial;
  without.h_factor = 1e-24;  // so that even sqrt(h) is round-off
  const auto error_of = [](const Trial& one) -> double {
    try {
      const auto errors = run_trial(one, steps).errors;
      return errors.at(Unknown::velocity).l2 + errors.at(Unknown::pressure).l2;
    } catch (const Breakdown&) {
      return HUGE_VAL;
    }
  };
  // Some schemes need their h: as a penalty's divisor, or to make an element stable.
  constexpr double worse = 10;
  return error_of(without) < worse * error_of(trial) ? without : trial;
}

std::vector<OrderInTime> examine_terms_in_h(const Expansion& without) {
  // It is so small that an artificial viscosity h stays well below the true one, and acts linearly.
  constexpr double larger_h = 1e-3;
  const auto part_with = [&](double h) {
    Trial trial = without.trial();
    trial.h_factor = h * trial.cells;
    Expansion part(trial);
    part.subtract(without);
    return part;
  };
  const Expansion coarse = part_with(larger_h);
  const Expansion fine = part_with(larger_h / 2);
  std::vector<OrderInTime> orders;
  for (const DeclaredOrder& declared : declared_orders(without.trial())) {
    const auto lead = lead_of(coarse, declared.unknown, declared.order);
    if (!lead || !lead->coefficient.is_certain()) continue;
    const double rate =
        std::log2(lead->coefficient.size / fine.coefficient(declared.unknown, lead->power).size);
    const double allowed = declared.power_of_h(lead->power);
    const Bound term{{{std::round(10 * rate) / 10, static_cast<double>(lead->power)}}};
    const bool holds = rate >= allowed - default_tolerance;
    orders.push_back(
        {{declared.unknown, term, allowed},
         holds ? Verdict::pass : Verdict::fail,
         rate,
         fmt::format("The {}'s error has a term {}, {} the bound {}.", declared.name(), to_string(term),
                     holds ? "within" : "which exceeds", to_string(declared.bound))});
  }
  return orders;
}

}  // namespace nsverify
