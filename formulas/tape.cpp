#include "formulas/tape.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace nsverify {

void Tape::apply(const Instruction& instruction, const std::array<const double*, 3>& operands, double* result,
                 std::size_t count) {
  const double* a = operands[0];
  const auto binary = [&](auto operation) { std::transform(a, a + count, operands[1], result, operation); };
  switch (instruction.op) {
    case Op::add:
      binary(std::plus<>());
      break;
    case Op::subtract:
      binary(std::minus<>());
      break;
    case Op::multiply:
      binary(std::multiplies<>());
      break;
    case Op::divide:
      binary(std::divides<>());
      break;
    case Op::power:
      binary([](double base, double exponent) { return std::pow(base, exponent); });
      break;
    case Op::atan2:
      binary([](double y, double x) { return std::atan2(y, x); });
      break;
    case Op::bessel:
      binary([&](double order, double x) { return bessel(static_cast<char>(instruction.index), order, x); });
      break;
    case Op::select:
      for (std::size_t i = 0; i < count; ++i) result[i] = a[i] > 0 ? operands[1][i] : operands[2][i];
      break;
    case Op::function:
      std::transform(a, a + count, result, math_functions()[instruction.index].apply);
      break;
    default:
      std::fill_n(result, count, instruction.constant);
  }
}

void Tape::evaluate(std::span<const double> points, double time, std::span<double> values) const {
  const std::size_t total = values.size() / outputs_.size();
  // The registers of one chunk of points should stay in the cache.
  const std::size_t chunk = std::min(total, std::clamp<std::size_t>(32768 / instructions_.size(), 8, 256));
  thread_local std::vector<double> registers;
  registers.resize(instructions_.size() * chunk);
  const auto of = [&](int instruction) { return registers.data() + std::max(instruction, 0) * chunk; };

  for (std::size_t first = 0; first < total; first += chunk) {
    const std::size_t count = std::min(chunk, total - first);
    for (int i = 0; i < std::ssize(instructions_); ++i) {
      const Instruction& instruction = instructions_[i];
      const auto& [a, b, c] = instruction.operands;
      if (instruction.op == Op::coordinate) {
        std::copy_n(points.data() + instruction.index * total + first, count, of(i));
      } else if (instruction.varies_in_space) {
        apply(instruction, {of(a), of(b), of(c)}, of(i), count);
      } else if (first == 0) {
        double value = time;
        if (instruction.op != Op::time) apply(instruction, {of(a), of(b), of(c)}, &value, 1);
        std::fill_n(of(i), chunk, value);
      }
    }
    for (std::size_t k = 0; k < outputs_.size(); ++k) {
      std::copy_n(of(outputs_[k]), count, values.data() + k * total + first);
    }
  }
}

std::vector<double> Tape::at(const std::array<double, 3>& point, double time) const {
  std::vector<double> values(outputs());
  evaluate(point, time, values);
  return values;
}

}  // namespace nsverify
