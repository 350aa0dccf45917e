#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <tuple>

#include "formulas/balancing.hpp"
#include "formulas/tape.hpp"

namespace nsverify {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;
using Op = Tape::Op;
using Instruction = Tape::Instruction;

std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 29U);
}

// GiNaC orders terms, and picks the sign of a bracket, by addresses that differ from process to process.
// To round the same way every time, operands are sorted by fingerprint and signs are kept aside.
class Compiler {
 public:
  Compiler(std::vector<Instruction>& instructions, double viscosity)
      : instructions_(instructions), viscosity_(viscosity) {}

  int value_of(const ex& expression) {
    const Signed result = compile(expression);
    return result.negative ? emit({Op::subtract, {constant(0), result.magnitude, -1}}) : result.magnitude;
  }

 private:
  struct Signed {
    int magnitude;
    bool negative = false;
  };

  int constant(double value) { return emit({.op = Op::constant, .constant = value}); }

  int function(std::string_view name, int argument) {
    const auto functions = math_functions();
    const auto index = &find_named("function", name, functions) - functions.data();
    return emit({.op = Op::function, .operands = {argument, -1, -1}, .index = static_cast<int>(index)});
  }

  int emit(Instruction instruction) {
    const auto bits = std::bit_cast<std::uint64_t>(instruction.constant);
    const auto [known, is_new] =
        emitted_.try_emplace({instruction.op, instruction.operands, bits, instruction.index},
                             static_cast<int>(instructions_.size()));
    if (!is_new) return known->second;
    instruction.varies_in_space = instruction.op == Op::coordinate;
    instruction.fingerprint =
        mix(mix(mix(1, static_cast<std::uint64_t>(instruction.op)), bits), instruction.index);
    for (const int operand : instruction.operands) {
      if (operand < 0) continue;
      instruction.varies_in_space = instruction.varies_in_space || instructions_[operand].varies_in_space;
      instruction.fingerprint = mix(instruction.fingerprint, instructions_[operand].fingerprint);
    }
    instructions_.push_back(instruction);
    return known->second;
  }

  Signed compile(const ex& expression) {
    if (const auto known = compiled_.find(expression); known != compiled_.end()) return known->second;
    return compiled_.emplace(expression, translate(expression)).first->second;
  }

  Signed translate(const ex& expression) {
    if (symbols::is_bracket(expression)) return compile(expression.op(0));
    if (is_a<GiNaC::add>(expression)) return sum(sorted_operands(expression));
    if (is_a<GiNaC::mul>(expression)) return product(sorted_operands(expression));
    if (is_a<GiNaC::power>(expression)) return power(expression.op(0), expression.op(1));
    if (is_a<GiNaC::function>(expression)) return {call(ex_to<GiNaC::function>(expression))};
    if (expression.is_equal(symbols::time())) return {emit({Op::time})};
    if (expression.is_equal(symbols::viscosity())) return {constant(viscosity_)};
    for (int axis = 0; axis < 3; ++axis) {
      if (expression.is_equal(symbols::coordinates()[axis]))
        return {emit({.op = Op::coordinate, .index = axis})};
    }
    const numeric number = ex_to<numeric>(is_a<numeric>(expression) ? expression : expression.evalf());
    if (!number.is_real()) return {constant(std::numeric_limits<double>::quiet_NaN())};
    return {constant(std::abs(number.to_double())), number.is_negative()};
  }

  // What is the same at all points comes first, and is combined once.
  std::vector<Signed> sorted_operands(const ex& expression) {
    std::vector<Signed> operands;
    for (const auto& operand : expression) operands.push_back(compile(operand));
    const auto key = [&](const Signed& operand) {
      const Instruction& instruction = instructions_[operand.magnitude];
      return std::pair(instruction.varies_in_space, instruction.fingerprint);
    };
    std::sort(operands.begin(), operands.end(),
              [&](const auto& a, const auto& b) { return key(a) < key(b); });
    return operands;
  }

  Signed sum(const std::vector<Signed>& terms) {
    Signed total = terms[0];
    for (const auto& term : std::span(terms).subspan(1)) {
      const Op op = term.negative == total.negative ? Op::add : Op::subtract;
      total.magnitude = emit({op, {total.magnitude, term.magnitude, -1}});
    }
    return total;
  }

  Signed product(const std::vector<Signed>& factors) {
    const int one = constant(1);
    Signed total{one};
    for (const auto& factor : factors) {
      total.negative = total.negative != factor.negative;
      if (factor.magnitude == one) continue;
      total.magnitude = total.magnitude == one
                            ? factor.magnitude
                            : emit({Op::multiply, {total.magnitude, factor.magnitude, -1}});
    }
    return total;
  }

  Signed power(const ex& base, const ex& exponent) {
    if (exponent.is_equal(numeric(1, 2))) return {function("sqrt", value_of(base))};
    if (!exponent.info(GiNaC::info_flags::integer)) {
      return {emit({Op::power, {value_of(base), value_of(exponent), -1}})};
    }
    const auto& whole = ex_to<numeric>(exponent);
    const Signed inner = compile(base);
    return {whole_power(inner.magnitude, whole.to_double()), inner.negative && whole.is_odd()};
  }

  int whole_power(int base, double exponent) {
    if (exponent == 1) return base;
    if (exponent < 0) return emit({Op::divide, {constant(1), whole_power(base, -exponent), -1}});
    if (exponent > 8) return emit({Op::power, {base, constant(exponent), -1}});
    const double half = std::floor(exponent / 2);
    return emit({Op::multiply, {whole_power(base, half), whole_power(base, exponent - half), -1}});
  }

  int call(const GiNaC::function& called) {
    const auto argument = [&](std::size_t i) { return value_of(called.op(i)); };
    if (called.get_name() == "if") return emit({Op::select, {argument(0), argument(1), argument(2)}});
    if (called.get_name() == "pow") return emit({Op::power, {argument(0), argument(1), -1}});
    if (called.get_name() == "atan2") return emit({Op::atan2, {argument(0), argument(1), -1}});
    if (called.get_name().starts_with("bessel"))
      return emit(
          {.op = Op::bessel, .operands = {argument(0), argument(1), -1}, .index = called.get_name().back()});
    return function(called.get_name(), argument(0));
  }

  std::vector<Instruction>& instructions_;
  double viscosity_;
  std::map<ex, Signed, GiNaC::ex_is_less> compiled_;
  std::map<std::tuple<Op, std::array<int, 3>, std::uint64_t, int>, int> emitted_;
};

}  // namespace

Tape::Tape(const Formulas& formulas, double viscosity) {
  Compiler compiler(instructions_, viscosity);
  for (const auto& formula : formulas)
    outputs_.push_back(compiler.value_of(symbols::balanced(formula.symbolic())));
}

std::uint64_t Tape::fingerprint() const {
  std::uint64_t hash = 1;
  for (const int output : outputs_) hash = mix(hash, instructions_[output].fingerprint);
  return hash;
}

}  // namespace nsverify
