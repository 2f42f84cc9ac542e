// Builds, differentiates and inspects the formulas of kernels/physics/instruction.hpp.
#pragma once

#include "basis/simplex.hpp"
#include "physics/instruction.hpp"

namespace rankine::kernels {

/// These fold constants, and drop terms that are zero.
Formula operator+(const Formula& a, const Formula& b);
Formula operator-(const Formula& a, const Formula& b);
Formula operator*(const Formula& a, const Formula& b);
Formula operator/(const Formula& a, const Formula& b);

}  // namespace rankine::kernels

namespace rankine::dg {

using kernels::Formula;

Formula constant(double value);
Formula variable(int index);

/// The operation on its operands, folded if they are all constant.
Formula apply(kernels::Operation operation, const std::vector<Formula>& operands);

/// The formula with `values[k]` in place of each variable k.
Formula substitute(const Formula& formula, const std::vector<Formula>& values);

/// The derivative in one variable, away from jumps.
Formula derivative(const Formula& formula, int index);

/// Functions of the first `coordinates` variables, whose zeros are the jumps and kinks of the
/// formulas: those of their comparisons, and of abs, min and max.
std::vector<Formula> level_functions(const std::vector<Formula>& formulas, int coordinates);

/// Whether the formula needs no more than the stack that kernels give it.
bool fits_stack(const Formula& formula);

double evaluate(const Formula& formula, const Row& point);
Row evaluate(const std::vector<Formula>& formulas, const Row& point);

}  // namespace rankine::dg
