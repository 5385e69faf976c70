// Parses an expression. docs/parameters.md describes the language.
#pragma once

#include <string_view>

#include "scene/expression/program.h"

namespace isomarch::expression {

// Parses the text from `start` on. The program's names point into the text. Throws Error.
Program parse(std::string_view text, size_t start = 0);

// Whether an expression would read the whole text as one name.
bool is_name(std::string_view text);

}  // namespace isomarch::expression
