// An expression, compiled to the steps of a stack machine. It is parsed once, and run for each copy and each frame.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "scene/expression/functions.h"

namespace isomarch::expression {

struct Error : std::runtime_error {
  Error(size_t place, const std::string& cause) : std::runtime_error(cause), offset(place) {}
  size_t offset;  // in the expression's text
};

struct Step {
  enum class Kind : uint8_t {
    number,         // pushes `number`
    name,           // pushes the value of the name whose index is `operand`
    call,           // replaces the top `operand` values by what `function` makes of them
    jump,           // goes on at the step `operand`, which is always a later one
    jump_if_false,  // pops a value, and jumps if that is 0
  };
  Kind kind = Kind::number;
  uint32_t offset = 0;  // in the text
  uint32_t operand = 0;
  double number = 0;
  const Function* function = nullptr;
};

// A name that the expression reads. What it stands for is up to the caller.
struct Name {
  std::string_view text;
  size_t offset = 0;
};

struct Program {
  std::vector<Step> steps;
  std::vector<Name> names;  // one for each mention
};

// `value_of` is given an index into the program's names. Throws Error.
Quantity run(std::span<const Step> steps, const std::function<Quantity(size_t name)>& value_of);

}  // namespace isomarch::expression
