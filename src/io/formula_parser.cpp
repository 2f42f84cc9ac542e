#include "io/formula_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "rankine/error.hpp"

namespace rankine::io {
namespace {

using kernels::Operation;

constexpr int deepest_nesting = 64;

/// Recursive descent, with one function a precedence level, from the loosest to the tightest.
class Parser {
 public:
  Parser(const std::string& text, const std::vector<std::string>& coordinates)
      : text_(text), coordinates_(coordinates) {}

  kernels::Formula parse() {
    conditional();
    if (!accept("") || at_ < text_.size()) fail("expected an operator");
    return code_;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(
        fmt::format("in the formula \"{}\" at character {}: {}", text_, at_ + 1, cause));
  }

  bool accept(const std::string& token) {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    if (text_.compare(at_, token.size(), token) != 0) return false;
    at_ += token.size();
    return true;
  }

  void expect(const std::string& token) {
    if (!accept(token)) fail("expected '" + token + "'");
  }

  void emit(Operation operation, int operands, double argument = 0) {
    code_.push_back({operation, argument});
    height_ += 1 - operands;
    if (height_ > kernels::formula_stack_size - 2) fail("it is nested too deeply");
  }

  void conditional() {
    comparison();
    if (!accept("?")) return;
    conditional();
    expect(":");
    conditional();
    emit(Operation::select, 3);
  }

  void comparison() {
    sum();
    const bool less = accept("<");
    if (!less && !accept(">")) return;
    const Operation operation = accept("=") ? Operation::less_equal : Operation::less;
    // a > b is −a < −b.
    if (!less) emit(Operation::negate, 1);
    sum();
    if (!less) emit(Operation::negate, 1);
    emit(operation, 2);
  }

  void sum() {
    product();
    for (bool plus; (plus = accept("+")) || accept("-");) {
      product();
      emit(plus ? Operation::add : Operation::subtract, 2);
    }
  }

  void product() {
    signed_power();
    for (bool times; (times = accept("*")) || accept("/");) {
      signed_power();
      emit(times ? Operation::multiply : Operation::divide, 2);
    }
  }

  void signed_power() {
    if (++nesting_ > deepest_nesting) fail("it is nested too deeply");
    if (accept("-")) {
      signed_power();
      emit(Operation::negate, 1);
    } else if (accept("+")) {
      signed_power();
    } else {
      operand();
      if (accept("^") || accept("**")) {
        signed_power();
        emit(Operation::power, 2);
      }
    }
    --nesting_;
  }

  void operand() {
    if (accept("(")) {
      conditional();
      return expect(")");
    }
    const char* first = text_.data() + at_;
    if (std::isalpha(static_cast<unsigned char>(*first))) return name();
    double number = 0;
    const auto [last, error] = std::from_chars(first, text_.data() + text_.size(), number);
    if (error != std::errc()) fail("expected a number, a name or '('");
    at_ += last - first;
    emit(Operation::constant, 0, number);
  }

  void name() {
    static const std::map<std::string, Operation> functions = {
        {"sin", Operation::sin},   {"cos", Operation::cos},   {"tan", Operation::tan},
        {"atan", Operation::atan}, {"tanh", Operation::tanh}, {"exp", Operation::exp},
        {"log", Operation::log},   {"sqrt", Operation::sqrt}, {"abs", Operation::abs},
        {"min", Operation::min},   {"max", Operation::max}};
    size_t end = at_;
    while (std::isalnum(static_cast<unsigned char>(text_[end]))) ++end;
    const std::string word = text_.substr(at_, end - at_);
    const auto coordinate = std::find(coordinates_.begin(), coordinates_.end(), word);
    if (coordinate == coordinates_.end() && word != "pi" && functions.count(word) == 0) {
      fail(fmt::format("unknown name '{}'; the variables are {}", word,
                       fmt::join(coordinates_, " and ")));
    }
    at_ = end;
    if (word == "pi") return emit(Operation::constant, 0, M_PI);
    if (coordinate != coordinates_.end()) {
      return emit(Operation::coordinate, 0, static_cast<double>(coordinate - coordinates_.begin()));
    }
    expect("(");
    conditional();
    const bool binary = functions.at(word) >= Operation::add;
    if (binary) {
      expect(",");
      conditional();
    }
    expect(")");
    emit(functions.at(word), binary ? 2 : 1);
  }

  const std::string& text_;
  const std::vector<std::string>& coordinates_;
  kernels::Formula code_;
  size_t at_ = 0;
  int height_ = 0, nesting_ = 0;
};

}  // namespace

kernels::Formula parse_formula(const std::string& text,
                               const std::vector<std::string>& coordinates) {
  return Parser(text, coordinates).parse();
}

}  // namespace rankine::io
