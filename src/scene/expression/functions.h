// The functions and operators of expressions. All are pure: they read nothing but their arguments.
#pragma once

#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "scene/expression/quantity.h"

namespace isomarch::expression {

using Arguments = std::span<const Quantity>;

struct Function {
  static constexpr int kAnyNumber = 1000;

  std::string_view name;  // or the operator's sign, "[]" for making a vector, or ".x" for taking a part
  int least, most;        // how many arguments
  // A function has one of these two. The first gives one part of the result from the same part of each argument.
  double (*of_part)(Arguments arguments, int part) = nullptr;
  Quantity (*of_whole)(Arguments arguments) = nullptr;

  // The result is finite. Throws std::domain_error, which gives the cause, for arguments that have no such result.
  Quantity operator()(Arguments arguments) const;
};

// Returns null if there is none.
const Function* find_function(std::string_view name);
// Those that are called by name, as in sin(30).
std::vector<std::string_view> function_names();

// Any number but 0 is true. Throws std::domain_error for a vector.
bool is_true(const Quantity& condition);

// A hash of all the parts of the keys, in [0, 1). It is the same on every machine.
double random(Arguments keys);

}  // namespace isomarch::expression
