#include "dg/expression.hpp"

#include <algorithm>

#include "physics/formula.hpp"

namespace rankine {
namespace {

using kernels::Formula;
using kernels::Instruction;
using kernels::Operation;

bool is_constant(const Formula& formula) {
  return formula.size() == 1 && formula[0].operation == Operation::constant;
}

bool is(double value, const Formula& formula) {
  return is_constant(formula) && formula[0].argument == value;
}

/// Runs the code on values of any type: combine(instruction, operands) gives each result.
template <class Value, class Combine>
Value run(const Formula& formula, const Combine& combine) {
  std::vector<Value> stack;
  for (const Instruction& step : formula) {
    const auto first = stack.end() - kernels::operand_count(step.operation);
    const std::vector<Value> operands(first, stack.end());
    stack.erase(first, stack.end());
    stack.push_back(combine(step, operands));
  }
  return stack.back();
}

Formula rebuild(const Instruction& step, const std::vector<Formula>& operands) {
  return operands.empty() ? Formula{step} : dg::apply(step.operation, operands);
}

/// The derivative of `f`, which is the operation on the operands `v`, from their derivatives `d`.
Formula chain_rule(Operation operation, const Formula& f, const std::vector<Formula>& v,
                   const std::vector<Formula>& d) {
  using dg::apply, dg::constant;
  const Formula one = constant(1), zero = constant(0);
  const auto if_less = [](const Formula& a, const Formula& b, const Formula& yes,
                          const Formula& no) {
    return apply(Operation::select, {apply(Operation::less, {a, b}), yes, no});
  };
  // clang-format off
  switch (operation) {
    case Operation::negate: return zero - d[0];
    case Operation::sin: return apply(Operation::cos, v) * d[0];
    case Operation::cos: return apply(Operation::sin, v) * d[0] * constant(-1);
    case Operation::tan: return (f * f + one) * d[0];
    case Operation::atan: return d[0] / (v[0] * v[0] + one);
    case Operation::tanh: return (one - f * f) * d[0];
    case Operation::exp: return f * d[0];
    case Operation::log: return d[0] / v[0];
    case Operation::sqrt: return d[0] / f / constant(2);
    case Operation::abs: return if_less(v[0], zero, zero - d[0], d[0]);
    case Operation::add: return d[0] + d[1];
    case Operation::subtract: return d[0] - d[1];
    case Operation::multiply: return d[0] * v[1] + v[0] * d[1];
    case Operation::divide: return (d[0] - f * d[1]) / v[1];
    case Operation::power:
      return apply(Operation::power, {v[0], v[1] - one}) * v[1] * d[0] +
             f * apply(Operation::log, {v[0]}) * d[1];
    case Operation::min: return if_less(v[0], v[1], d[0], d[1]);
    case Operation::max: return if_less(v[0], v[1], d[1], d[0]);
    case Operation::subsonic_mach:
    case Operation::supersonic_mach:
      return f / v[0] * d[0] * (f * f * (v[1] - one) / constant(2) + one) / (f * f - one);
    case Operation::select: return apply(operation, {v[0], d[1], d[2]});
    default: return constant(0);
  }
  // clang-format on
}

}  // namespace

Formula kernels::operator+(const Formula& a, const Formula& b) {
  return is(0, a) ? b : is(0, b) ? a : dg::apply(Operation::add, {a, b});
}

Formula kernels::operator-(const Formula& a, const Formula& b) {
  return is(0, b) ? a : dg::apply(Operation::subtract, {a, b});
}

Formula kernels::operator*(const Formula& a, const Formula& b) {
  if (is(0, a) || is(1, b)) return a;
  return is(0, b) || is(1, a) ? b : dg::apply(Operation::multiply, {a, b});
}

Formula kernels::operator/(const Formula& a, const Formula& b) {
  return is(0, a) || is(1, b) ? a : dg::apply(Operation::divide, {a, b});
}

namespace dg {

Formula constant(double value) { return {{Operation::constant, value}}; }

Formula variable(int index) { return {{Operation::variable, static_cast<double>(index)}}; }

Formula apply(Operation operation, const std::vector<Formula>& operands) {
  Formula code;
  for (const Formula& operand : operands) code.insert(code.end(), operand.begin(), operand.end());
  code.push_back({operation});
  const bool folds = std::all_of(operands.begin(), operands.end(), is_constant);
  return folds ? constant(evaluate(code, Row::Zero(1))) : code;
}

Formula substitute(const Formula& formula, const std::vector<Formula>& values) {
  return run<Formula>(formula, [&](const Instruction& step, const std::vector<Formula>& operands) {
    return step.operation == Operation::variable ? values[static_cast<size_t>(step.argument)]
                                                 : rebuild(step, operands);
  });
}

Formula derivative(const Formula& formula, int index) {
  using Pair = std::pair<Formula, Formula>;
  const auto combine = [&](const Instruction& step, const std::vector<Pair>& operands) -> Pair {
    std::vector<Formula> values, slopes;
    for (const auto& [value, slope] : operands) {
      values.push_back(value);
      slopes.push_back(slope);
    }
    const Formula f = rebuild(step, values);
    if (step.operation == Operation::variable) return {f, constant(step.argument == index ? 1 : 0)};
    const bool flat = std::all_of(slopes.begin(), slopes.end(), [](auto& d) { return is(0, d); });
    return {f, flat ? constant(0) : chain_rule(step.operation, f, values, slopes)};
  };
  return run<Pair>(formula, combine).second;
}

std::vector<Formula> level_functions(const std::vector<Formula>& formulas, int coordinates) {
  std::vector<Formula> levels;
  const auto uses_solution = [&](const Instruction& step) {
    return step.operation == Operation::variable && step.argument >= coordinates;
  };
  const auto note = [&](const Instruction& step, const std::vector<Formula>& operands) {
    const bool compares =
        step.operation >= Operation::min && step.operation <= Operation::less_equal;
    if (compares || step.operation == Operation::abs) {
      const Formula level = compares ? operands[0] - operands[1] : operands[0];
      if (!is_constant(level) && std::none_of(level.begin(), level.end(), uses_solution) &&
          std::count(levels.begin(), levels.end(), level) == 0) {
        levels.push_back(level);
      }
    }
    return rebuild(step, operands);
  };
  for (const Formula& formula : formulas) run<Formula>(formula, note);
  return levels;
}

bool fits_stack(const Formula& formula) {
  int height = 0;
  return std::all_of(formula.begin(), formula.end(), [&](const Instruction& step) {
    height += 1 - kernels::operand_count(step.operation);
    return height <= kernels::formula_stack_size;
  });
}

double evaluate(const Formula& formula, const Row& point) {
  return kernels::evaluate_formula(formula.data(), formula.data() + formula.size(), point.data());
}

Row evaluate(const std::vector<Formula>& formulas, const Row& point) {
  Row values(formulas.size());
  for (int k = 0; k < values.size(); ++k) values[k] = evaluate(formulas[k], point);
  return values;
}

}  // namespace dg
}  // namespace rankine
