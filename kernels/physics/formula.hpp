#pragma once

#include "physics/instruction.hpp"
#include "physics/isentropic.hpp"

namespace rankine::kernels {

template <class T>
KOKKOS_INLINE_FUNCTION T apply_function(Operation operation, const T& a) {
  using std::sin, std::cos, std::tan, std::atan, std::tanh, std::exp, std::log, std::sqrt;
  // clang-format off
  switch (operation) {
    case Operation::sin: return T(sin(a));
    case Operation::cos: return T(cos(a));
    case Operation::tan: return T(tan(a));
    case Operation::atan: return T(atan(a));
    case Operation::tanh: return T(tanh(a));
    case Operation::exp: return T(exp(a));
    case Operation::log: return T(log(a));
    case Operation::sqrt: return T(sqrt(a));
    case Operation::abs: return value_of(a) < 0 ? T(-a) : a;
    default: return T(-a);
  }
  // clang-format on
}

template <class T>
KOKKOS_INLINE_FUNCTION T raise(const T& base, const T& exponent) {
  using std::exp, std::log;
  if (value_of(base) > 0) return T(exp(exponent * log(base)));
  // Here only the base can vary. This form has the right value and slope, and takes no logarithm.
  const double b = value_of(base), e = value_of(exponent);
  const double slope = b == 0 && e < 1 ? 0.0 : e * std::pow(b, e - 1);
  return T(std::pow(b, e) + slope * (base - b));
}

template <class T>
KOKKOS_INLINE_FUNCTION T apply_operator(Operation operation, const T& a, const T& b) {
  // clang-format off
  switch (operation) {
    case Operation::add: return T(a + b);
    case Operation::subtract: return T(a - b);
    case Operation::multiply: return T(a * b);
    case Operation::divide: return T(a / b);
    case Operation::power: return raise(a, b);
    case Operation::subsonic_mach: return isentropic_mach_of(a, value_of(b), false);
    case Operation::supersonic_mach: return isentropic_mach_of(a, value_of(b), true);
    case Operation::min: return value_of(a) < value_of(b) ? a : b;
    case Operation::max: return value_of(a) < value_of(b) ? b : a;
    case Operation::less: return T(value_of(a) < value_of(b) ? 1.0 : 0.0);
    default: return T(value_of(a) <= value_of(b) ? 1.0 : 0.0);
  }
  // clang-format on
}

/// Runs the postfix code [begin, end) with the variables x.
template <class T>
KOKKOS_INLINE_FUNCTION T evaluate_formula(const Instruction* begin, const Instruction* end,
                                          const T* x) {
  if (end - begin == 1 && begin->operation == Operation::constant) return T(begin->argument);
  T stack[formula_stack_size] = {};
  int top = -1;
  for (const Instruction* step = begin; step != end; ++step) {
    if (step->operation == Operation::constant) {
      stack[++top] = step->argument;
    } else if (step->operation == Operation::variable) {
      stack[++top] = x[static_cast<int>(step->argument)];
    } else if (step->operation < Operation::add) {
      stack[top] = apply_function(step->operation, stack[top]);
    } else if (step->operation < Operation::select) {
      --top;
      stack[top] = apply_operator(step->operation, stack[top], stack[top + 1]);
    } else {
      top -= 2;
      stack[top] = value_of(stack[top]) != 0 ? stack[top + 1] : stack[top + 2];
    }
  }
  return stack[0];
}

/// Runs formula k of a list that has the arrays `code` and `begin`.
template <class List, class T>
KOKKOS_INLINE_FUNCTION T evaluate_formula(const List& list, int k, const T* x) {
  return evaluate_formula(list.code.data() + list.begin(k), list.code.data() + list.begin(k + 1),
                          x);
}

}  // namespace rankine::kernels
