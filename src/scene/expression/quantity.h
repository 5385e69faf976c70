// What an expression computes with.
#pragma once

#include <string>

#include "math/vector.h"

namespace isomarch::expression {

// A number, or a vector of 2 to 4 parts. A colour is a vector of 3, and a truth is 1 or 0.
struct Quantity {
  glm::dvec4 parts{0};  // a number fills all four, so that it can stand for any vector
  int size = 1;

  static Quantity number(double value) { return {glm::dvec4(value)}; }
};

// As in "0.5" or "[1, 2, 3]".
std::string to_text(const Quantity& quantity);

}  // namespace isomarch::expression
