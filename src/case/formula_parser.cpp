#include "case/formula_parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>
#include <utility>

#include "dg/expression.hpp"
#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using kernels::Operation;

constexpr int deepest_nesting = 64, most_operations = 20000;

const std::map<std::string, Operation>& functions() {
  static const std::map<std::string, Operation> table = {
      {"sin", Operation::sin},
      {"cos", Operation::cos},
      {"tan", Operation::tan},
      {"atan", Operation::atan},
      {"tanh", Operation::tanh},
      {"exp", Operation::exp},
      {"log", Operation::log},
      {"sqrt", Operation::sqrt},
      {"abs", Operation::abs},
      {"min", Operation::min},
      {"max", Operation::max},
      {"subsonic_mach", Operation::subsonic_mach},
      {"supersonic_mach", Operation::supersonic_mach}};
  return table;
}

bool in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

/// Recursive descent, with one function a precedence level, from the loosest to the tightest.
class Parser {
 public:
  Parser(std::string text, const std::vector<std::string>& variables,
         const Definitions& definitions)
      : text_(std::move(text)), variables_(variables), definitions_(definitions) {}

  kernels::Formula parse() {
    whole_text();
    return stack_.back();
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

  void push(const kernels::Formula& formula) {
    stack_.push_back(formula);
    if (stack_.size() > kernels::formula_stack_size - 2) fail("it is nested too deeply");
    if (++operations_ > most_operations) fail("it is too long, with its names written out");
  }

  void emit(Operation operation) {
    const auto first = stack_.end() - kernels::operand_count(operation);
    const kernels::Formula result = dg::apply(operation, {first, stack_.end()});
    stack_.erase(first, stack_.end());
    push(result);
  }

  void whole_text() {
    conditional();
    if (!accept("") || at_ < text_.size()) fail("expected an operator");
  }

  void conditional() {
    comparison();
    if (!accept("?")) return;
    conditional();
    expect(":");
    conditional();
    emit(Operation::select);
  }

  void comparison() {
    sum();
    const bool less = accept("<");
    if (!less && !accept(">")) return;
    const Operation operation = accept("=") ? Operation::less_equal : Operation::less;
    // a > b is −a < −b.
    if (!less) emit(Operation::negate);
    sum();
    if (!less) emit(Operation::negate);
    emit(operation);
  }

  void sum() {
    product();
    for (bool plus = accept("+"); plus || accept("-"); plus = accept("+")) {
      product();
      emit(plus ? Operation::add : Operation::subtract);
    }
  }

  void product() {
    signed_power();
    for (bool times = accept("*"); times || accept("/"); times = accept("*")) {
      signed_power();
      emit(times ? Operation::multiply : Operation::divide);
    }
  }

  void signed_power() {
    if (++nesting_ > deepest_nesting) fail("it is nested too deeply");
    if (accept("-")) {
      signed_power();
      emit(Operation::negate);
    } else if (accept("+")) {
      signed_power();
    } else {
      operand();
      if (accept("^") || accept("**")) {
        signed_power();
        emit(Operation::power);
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
    push(dg::constant(number));
  }

  void name() {
    size_t end = at_;
    while (in_name(text_[end])) ++end;
    const std::string word = text_.substr(at_, end - at_);
    const auto variable = std::find(variables_.begin(), variables_.end(), word);
    const auto definition = definitions_.find(formats::lowercase(word));
    if (variable == variables_.end() && word != "pi" && functions().count(word) == 0 &&
        definition == definitions_.end()) {
      fail(fmt::format("unknown name '{}'; the variables are {}", word,
                       fmt::join(variables_, ", ")));
    }
    at_ = end;
    if (word == "pi") return push(dg::constant(M_PI));
    if (variable != variables_.end())
      return push(dg::variable(static_cast<int>(variable - variables_.begin())));
    if (definition != definitions_.end()) return write_out(definition->first, definition->second);
    expect("(");
    conditional();
    const Operation operation = functions().at(word);
    if (kernels::operand_count(operation) == 2) {
      expect(",");
      conditional();
    }
    expect(")");
    emit(operation);
  }

  void write_out(const std::string& name, const std::string& definition) {
    if (!open_names_.insert(name).second) fail("'" + name + "' is defined by itself");
    const std::string outer = std::exchange(text_, definition);
    const size_t resume = std::exchange(at_, 0);
    whole_text();
    text_ = outer;
    at_ = resume;
    open_names_.erase(name);
  }

  std::string text_;
  const std::vector<std::string>& variables_;
  const Definitions& definitions_;
  std::set<std::string> open_names_;
  std::vector<kernels::Formula> stack_;
  size_t at_ = 0;
  int operations_ = 0, nesting_ = 0;
};

}  // namespace

bool is_free_name(const std::string& word) {
  const std::set<std::string> taken = {"pi", "x", "y", "z", "t", "u"};
  return std::isalpha(static_cast<unsigned char>(word[0])) != 0 &&
         std::all_of(word.begin(), word.end(), in_name) &&
         taken.count(word) + functions().count(word) == 0;
}

kernels::Formula parse_formula(const std::string& text, const std::vector<std::string>& variables,
                               const Definitions& definitions) {
  return Parser(text, variables, definitions).parse();
}

}  // namespace rankine::cases
