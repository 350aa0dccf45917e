#include "problems/fields/separation.hpp"

#include <algorithm>
#include <cstdint>

#include "formulas/balancing.hpp"
#include "formulas/tape.hpp"

namespace nsverify {
namespace {

using GiNaC::ex;
using GiNaC::is_a;

constexpr std::size_t max_modes = 24;
// Multiplying out higher powers, as of (x - t), would lose digits.
constexpr int max_power = 4;

using Shapes = std::map<ex, ex, GiNaC::ex_is_less>;  // by amplitude
using Separated = std::optional<Shapes>;

bool varies_in_space(const ex& expression) {
  const auto& axes = symbols::coordinates();
  return std::any_of(axes.begin(), axes.end(), [&](const auto& axis) { return expression.has(axis); });
}

Separated within_limit(Shapes shapes) {
  return shapes.size() <= max_modes ? Separated(std::move(shapes)) : std::nullopt;
}

// An amplitude's numeric factor moves to the shape, so that multiples of one amplitude share a mode.
void add_mode(Shapes& shapes, const ex& amplitude, const ex& shape) {
  const ex last = is_a<GiNaC::mul>(amplitude) ? amplitude.op(amplitude.nops() - 1) : amplitude;
  const ex factor = is_a<GiNaC::numeric>(last) ? last : 1;
  if (!factor.is_zero()) shapes[amplitude / factor] += factor * shape;
}

Separated plus(Separated a, const Separated& b) {
  if (!a || !b) return std::nullopt;
  for (const auto& [amplitude, shape] : *b) add_mode(*a, amplitude, shape);
  return within_limit(std::move(*a));
}

Separated times(const Separated& a, const Separated& b) {
  if (!a || !b) return std::nullopt;
  Shapes product;
  for (const auto& [f, u] : *a) {
    for (const auto& [g, v] : *b) add_mode(product, f * g, u * v);
  }
  return within_limit(std::move(product));
}

// The fingerprint is the same for either sign, and in every process.
std::uint64_t fingerprint_of(const ex& expression) {
  return Tape({Formula(expression * expression)}, 1).fingerprint();
}

// GiNaC's order of factors differs from process to process. Multiplied out in another order, the shapes would
// be bracketed otherwise and round otherwise.
GiNaC::exvector operands_in_fixed_order(const ex& expression) {
  if (!is_a<GiNaC::mul>(expression)) return {expression.begin(), expression.end()};
  std::multimap<std::uint64_t, ex> sorted;
  for (const auto& factor : expression)
    sorted.emplace(factor.has(symbols::time()) ? fingerprint_of(factor) : 0, factor);
  GiNaC::exvector factors;
  for (const auto& [fingerprint, factor] : sorted) factors.push_back(factor);
  return factors;
}

Separated separate(const ex& expression);

// sin or cos of a(x) + b(t).
Separated by_addition_theorem(const ex& call) {
  const Separated argument = separate(call.op(0));
  if (!argument) return std::nullopt;
  ex a = 0;
  ex b = 0;
  for (const auto& [amplitude, shape] : *argument) {
    if (amplitude.is_equal(1)) {
      a += shape;
    } else if (varies_in_space(shape)) {
      return std::nullopt;
    } else {
      b += amplitude * shape;
    }
  }
  const bool is_sine = GiNaC::is_the_function<GiNaC::sin_SERIAL>(call);
  Shapes shapes;
  add_mode(shapes, GiNaC::cos(b), is_sine ? ex(GiNaC::sin(a)) : ex(GiNaC::cos(a)));
  add_mode(shapes, GiNaC::sin(b), is_sine ? ex(GiNaC::cos(a)) : -GiNaC::sin(a));
  return shapes;
}

Separated separate(const ex& expression) {
  if (!expression.has(symbols::time())) return Shapes{{1, expression}};
  if (is_a<GiNaC::add>(expression) || is_a<GiNaC::mul>(expression)) {
    const GiNaC::exvector operands = operands_in_fixed_order(expression);
    Separated result = separate(operands[0]);
    for (std::size_t i = 1; result && i < operands.size(); ++i) {
      const Separated next = separate(operands[i]);
      result = is_a<GiNaC::add>(expression) ? plus(result, next) : times(result, next);
    }
    return result;
  }
  if (!varies_in_space(expression)) return Shapes{{expression, 1}};
  if (is_a<GiNaC::power>(expression) && expression.op(1).info(GiNaC::info_flags::posint) &&
      GiNaC::ex_to<GiNaC::numeric>(expression.op(1)) <= max_power) {
    const Separated base = separate(expression.op(0));
    Separated result = base;
    for (int i = GiNaC::ex_to<GiNaC::numeric>(expression.op(1)).to_int(); i > 1; --i)
      result = times(result, base);
    return result;
  }
  if (GiNaC::is_the_function<GiNaC::sin_SERIAL>(expression) ||
      GiNaC::is_the_function<GiNaC::cos_SERIAL>(expression)) {
    return by_addition_theorem(expression);
  }
  return std::nullopt;
}

// A long sum may have many amplitudes on few shapes, as the mean of an ensemble has.
std::optional<std::vector<Mode>> modes_by_shape(const Formulas& components) {
  std::vector<Mode> modes;
  for (std::size_t c = 0; c < components.size(); ++c) {
    const ex& sum = components[c].symbolic();
    Shapes amplitudes;  // by shape
    for (const ex& summand :
         is_a<GiNaC::add>(sum) ? GiNaC::exvector(sum.begin(), sum.end()) : GiNaC::exvector{sum}) {
      const Separated shapes = separate(summand);
      if (!shapes) return std::nullopt;
      for (const auto& [amplitude, shape] : *shapes) add_mode(amplitudes, shape, amplitude);
      if (modes.size() + amplitudes.size() > max_modes) return std::nullopt;
    }
    std::multimap<std::uint64_t, Mode> sorted;
    for (const auto& [shape, amplitude] : amplitudes) {
      if (!symbols::scale_of(shape).is_equal(1)) return std::nullopt;
      sorted.emplace(fingerprint_of(shape), Mode{Formula(amplitude), Formulas(components.size())})
          ->second.shape[c] = Formula(shape);
    }
    for (const auto& [fingerprint, mode] : sorted) modes.push_back(mode);
  }
  return modes;
}

std::optional<std::vector<Mode>> modes_by_amplitude(const Formulas& components) {
  std::map<std::uint64_t, std::vector<Mode>> sorted;
  std::size_t count = 0;
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Separated shapes = separate(components[c].symbolic());
    if (!shapes) return std::nullopt;
    for (const auto& [amplitude, shape] : *shapes) {
      if (shape.is_zero()) continue;
      // Amplitude and shape are evaluated apart, so each must be within the range of a double.
      const ex scale = symbols::scale_of(amplitude);
      const Formula wanted(amplitude / scale);
      auto& alike = sorted[fingerprint_of(amplitude)];
      auto mode =
          std::find_if(alike.begin(), alike.end(), [&](auto& m) { return (m.amplitude - wanted).is_zero(); });
      if (mode == alike.end()) {
        if (++count > max_modes) return std::nullopt;
        mode = alike.insert(mode, {wanted, Formulas(components.size())});
      }
      mode->shape[c] = Formula(shape * scale);
    }
  }
  std::vector<Mode> modes;
  for (const auto& [fingerprint, alike] : sorted) modes.insert(modes.end(), alike.begin(), alike.end());
  return modes;
}

}  // namespace

std::optional<std::vector<Mode>> separate(const Formulas& components) {
  auto modes = modes_by_amplitude(components);
  return modes ? modes : modes_by_shape(components);
}

}  // namespace nsverify
