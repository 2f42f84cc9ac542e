// Formulas of position, compiled to postfix code so that kernels can run and differentiate them.
#pragma once

#include <vector>

namespace rankine::kernels {

enum class Operation : int {
  // No operand.
  constant,
  coordinate,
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
  min,
  max,
  less,
  less_equal,
  // Three operands: the second if the first is not zero, else the third.
  select,
};

struct Instruction {
  Operation operation = Operation::constant;
  double argument = 0;  ///< The constant, or the coordinate's axis.
};

using Formula = std::vector<Instruction>;

/// The most values that a formula may hold at once while it runs.
constexpr int formula_stack_size = 16;

}  // namespace rankine::kernels
