// Any bytes as an expression: it gives a finite value, or is refused with a place that lies in its text.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "scene/expression/parser.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace expression = isomarch::expression;
  const std::string text(data, data + size);
  try {
    const expression::Program program = expression::parse(text);
    // A name's length is the size of its value.
    const expression::Quantity result = run(program.steps, [&](size_t name) {
      return expression::Quantity{{1, 1, 1, 1}, static_cast<int>(program.names.at(name).text.size() - 1) % 4 + 1};
    });
    if (result.size < 1 || result.size > 4 || !std::isfinite(result.parts[result.size - 1])) std::abort();
  } catch (const expression::Error& error) {
    if (error.offset > size) std::abort();
  }
  return 0;
}
