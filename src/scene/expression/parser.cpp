#include "scene/expression/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "io/limits.h"
#include "scene/yaml/spelling.h"

namespace isomarch::expression {
namespace {

struct Infix {
  std::string_view sign;
  int precedence;  // the higher binds the tighter
};

constexpr int kSignPrecedence = 7;  // of a leading - + or !, so that -2^2 is -4
// Where one sign starts another, the longer comes first.
constexpr auto kInfixes = std::to_array<Infix>({{"?", 0},
                                                {"||", 1},
                                                {"&&", 2},
                                                {"==", 3},
                                                {"!=", 3},
                                                {"<=", 4},
                                                {">=", 4},
                                                {"<", 4},
                                                {">", 4},
                                                {"+", 5},
                                                {"-", 5},
                                                {"*", 6},
                                                {"/", 6},
                                                {"%", 6},
                                                {"^", 8}});

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool is_of_a_word(char letter) {
  const char lower = yaml::lower_case(letter);
  return (lower >= 'a' && lower <= 'z') || letter == '_' || is_digit(letter);
}

std::string argument_count(const Function& function) {
  if (function.most == Function::kAnyNumber) return fmt::format("{} or more", function.least);
  return function.least == function.most ? std::to_string(function.least)
                                         : fmt::format("{} to {}", function.least, function.most);
}

// Parses by precedence climbing. Each method leaves steps that push one value.
class Parser {
 public:
  Parser(std::string_view text, size_t start) : text_(text), at_(start) {}

  Program whole() {
    expression(0);
    if (!rest().empty()) unexpected("an operator");
    return std::move(program_);
  }

 private:
  // Skips blanks, and returns the text that is left.
  std::string_view rest() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return text_.substr(at_);
  }

  bool take(char sign) {
    if (!rest().starts_with(sign)) return false;
    at_++;
    return true;
  }

  void expect(char sign) {
    if (!take(sign)) unexpected(fmt::format("'{}'", sign));
  }

  std::string_view take_word() {
    const std::string_view text = rest();
    const std::string_view word(text.begin(), std::ranges::find_if_not(text, is_of_a_word));
    at_ += word.size();
    return word;
  }

  [[noreturn]] void unexpected(std::string_view wanted) {
    const std::string found = rest().empty() ? "the end of the expression" : "'" + yaml::excerpt(rest()) + "'";
    throw Error(at_, fmt::format("expected {}, found {}", wanted, found));
  }

  void add(Step::Kind kind, size_t offset, size_t operand = 0) {
    program_.steps.push_back({kind, static_cast<uint32_t>(offset), static_cast<uint32_t>(operand)});
  }
  void add_number(double number) { program_.steps.push_back({.number = number}); }
  void add_call(std::string_view name, size_t offset, size_t arguments) {
    add(Step::Kind::call, offset, arguments);
    program_.steps.back().function = find_function(name);
  }

  // Adds the steps for a choice by the value on the stack. Only the side that is chosen is run.
  template <class First, class Second>
  void branch(size_t offset, const First& if_true, const Second& if_false) {
    std::vector<Step>& steps = program_.steps;
    const size_t test = steps.size();
    add(Step::Kind::jump_if_false, offset);
    if_true();
    const size_t exit = steps.size();
    add(Step::Kind::jump, offset);
    steps[test].operand = steps.size();
    if_false();
    steps[exit].operand = steps.size();
  }

  // Reads as far as the first operator that binds less tightly than `least_precedence`.
  void expression(int least_precedence) {
    if (++depth_ > limits::kNesting) {
      throw Error(at_, fmt::format("nested deeper than the limit of {} levels", limits::kNesting));
    }
    signed_value();
    while (true) {
      const std::string_view text = rest();
      const auto* infix =
          std::ranges::find_if(kInfixes, [&](const Infix& each) { return text.starts_with(each.sign); });
      if (infix == kInfixes.end() || infix->precedence < least_precedence) break;
      right_side(*infix, std::exchange(at_, at_ + infix->sign.size()));
    }
    depth_--;
  }

  void right_side(const Infix& infix, size_t offset) {
    if (infix.sign == "*" && take('*')) throw Error(offset, "a power is written a ^ b");
    // A power groups from the right, and the others from the left.
    const auto operand = [&] { expression(infix.precedence + (infix.sign == "^" ? 0 : 1)); };
    const auto truth = [&] {
      operand();
      add_call("!", offset, 1);
      add_call("!", offset, 1);
    };
    if (infix.sign == "?") {
      const auto after_colon = [&] {
        expect(':');
        expression(0);
      };
      branch(
          offset, [&] { expression(0); }, after_colon);
    } else if (infix.sign == "&&") {
      branch(offset, truth, [&] { add_number(0); });
    } else if (infix.sign == "||") {
      branch(
          offset, [&] { add_number(1); }, truth);
    } else {
      operand();
      add_call(infix.sign, offset, 2);
    }
  }

  void signed_value() {
    const std::string_view sign = rest().substr(0, 1);
    const size_t offset = at_;
    if (take('-') || take('!') || take('+')) {
      expression(kSignPrecedence);
      if (sign != "+") add_call(sign, offset, 1);
      return;
    }
    value();
    while (take('.')) part();
  }

  void part() {
    const size_t offset = at_;
    const std::string name = "." + std::string(take_word());
    if (find_function(name) == nullptr) {
      throw Error(offset,
                  fmt::format("unknown part '{}'; a vector or a colour has .x, .y and .z", yaml::excerpt(name)));
    }
    add_call(name, offset, 1);
  }

  void value() {
    const std::string_view text = rest();
    const size_t offset = at_;
    if (take('(')) {
      expression(0);
      expect(')');
    } else if (take('[')) {
      call(*find_function("[]"), offset, ']');
    } else if (text.starts_with('.') || (!text.empty() && is_digit(text[0]))) {
      number(text);
    } else {
      name_or_call(take_word(), offset);
    }
  }

  void number(std::string_view text) {
    double number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error == std::errc::result_out_of_range) throw Error(at_, "this number is out of range");
    if (error != std::errc()) unexpected("a number");
    at_ += end - text.begin();
    add_number(number);
  }

  void name_or_call(std::string_view word, size_t offset) {
    if (word.empty()) unexpected("a number, a name or '('");
    if (!take('(')) {
      add(Step::Kind::name, offset, program_.names.size());
      program_.names.push_back({word, offset});
      return;
    }
    const Function* function = find_function(word);
    if (word == "pow") throw Error(offset, "unknown function 'pow'; a power is written a ^ b");
    if (word == "mod") throw Error(offset, "unknown function 'mod'; a remainder is written a % b");
    if (function == nullptr) {
      throw Error(offset, fmt::format("unknown function '{}'{}", yaml::excerpt(word),
                                      yaml::suggestion(word, function_names())));
    }
    call(*function, offset, ')');
  }

  void call(const Function& function, size_t offset, char closing) {
    int count = 0;
    for (bool more = !rest().starts_with(closing); more; more = take(',')) {
      expression(0);
      count++;
    }
    expect(closing);
    if (count < function.least || count > function.most) {
      const std::string what = closing == ']' ? fmt::format("a vector has {} parts", argument_count(function))
                                              : fmt::format("{} takes {} argument{}", function.name,
                                                            argument_count(function), function.most > 1 ? "s" : "");
      throw Error(offset, count > Function::kAnyNumber
                              ? fmt::format("past the limit of {} arguments", Function::kAnyNumber)
                              : fmt::format("{}, not {}", what, count));
    }
    add_call(function.name, offset, count);
  }

  std::string_view text_;
  size_t at_;
  int depth_ = 0;
  Program program_;
};

}  // namespace

Program parse(std::string_view text, size_t start) { return Parser(text, start).whole(); }

bool is_name(std::string_view text) {
  return !text.empty() && !is_digit(text[0]) && std::ranges::all_of(text, is_of_a_word);
}

}  // namespace isomarch::expression
