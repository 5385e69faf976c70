#include "scene/expression/quantity.h"

#include <fmt/core.h>

namespace isomarch::expression {

std::string to_text(const Quantity& quantity) {
  std::string text;
  for (int i = 0; i < quantity.size; i++) text += fmt::format("{}{:.12g}", i > 0 ? ", " : "", quantity.parts[i]);
  return quantity.size == 1 ? text : "[" + text + "]";
}

}  // namespace isomarch::expression
