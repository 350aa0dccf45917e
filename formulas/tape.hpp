// Evaluates formulas at many points.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "formulas/formula.hpp"

namespace nsverify {

/// Formulas as a list of operations on arrays of points, with common subexpressions shared.
class Tape {
 public:
  enum class Op {
    constant,
    coordinate,
    time,
    add,
    subtract,
    multiply,
    divide,
    power,
    atan2,
    select,
    function,
    bessel
  };

  struct Instruction {
    Op op = Op::constant;
    std::array<int, 3> operands{-1, -1, -1};  ///< earlier instructions
    double constant = 0;
    int index = 0;  ///< the axis, the place in math_functions(), or a Bessel function's letter

    bool varies_in_space = false;
    std::uint64_t fingerprint = 0;  ///< of the whole subexpression
  };

  Tape(const Formulas& formulas, double viscosity);

  std::size_t outputs() const { return outputs_.size(); }

  /// Equal for equal formulas, in every process.
  std::uint64_t fingerprint() const;

  /// `points` holds all x, then all y, then all z; `values` gets all of the first formula, then the next.
  void evaluate(std::span<const double> points, double time, std::span<double> values) const;

  std::vector<double> at(const std::array<double, 3>& point, double time) const;

  /// Applies one instruction to `count` values of each operand.
  static void apply(const Instruction& instruction, const std::array<const double*, 3>& operands,
                    double* result, std::size_t count);

 private:
  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
};

}  // namespace nsverify
