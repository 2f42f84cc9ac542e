// Formulas, compiled to postfix code so that kernels can run and differentiate them.
#pragma once

#include <vector>

namespace rankine::kernels {

enum class Operation : int {
  // No operand.
  constant,
  variable,
  // One operand.
  negate,
  sin,
  cos,
  tan,
  atan,
  tanh,
  exp,
  log,
  sqrt,
  abs,
  // Two operands.
  add,
  subtract,
  multiply,
  divide,
  power,
  subsonic_mach,  ///< Of an area ratio and γ.
  supersonic_mach,
  min,
  max,
  less,
  less_equal,
  // Three operands: the second if the first is not zero, else the third.
  select,
};

struct Instruction {
  Operation operation = Operation::constant;
  double argument = 0;  ///< The constant, or the variable's index.

  bool operator==(const Instruction& other) const {
    return operation == other.operation && argument == other.argument;
  }
};

constexpr int operand_count(Operation operation) {
  if (operation < Operation::negate) return 0;
  return operation < Operation::add ? 1 : operation < Operation::select ? 2 : 3;
}

using Formula = std::vector<Instruction>;

/// The most values that a formula may hold at once while it runs.
constexpr int formula_stack_size = 20;

}  // namespace rankine::kernels
