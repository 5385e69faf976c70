// A preprocessed shader as a list of top-level declarations, so that the compiler sees only those that a function
// needs. The others may use anything, or not compile at all.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "glsl/source/tokens.h"

namespace isomarch::glsl {

struct Declaration {
  enum class Kind { function, prototype, other };
  Kind kind = Kind::other;
  std::vector<Token> tokens;
  std::vector<std::string> names;  // that it declares, as they stand in the tokens
  std::string flaw;                // what is wrong with its braces or its end, if anything
  int flaw_line = 0;

  bool starts_with(std::string_view word) const { return tokens.front().text == word; }
  // Of a function or prototype: from the return type to the closing parenthesis.
  std::span<const Token> header() const;
  // Whether it mentions one of the other's names. A function counts only where it is called.
  bool uses(const Declaration& other) const;
};

// A repeat of an earlier declaration, as from a file included twice, is left out.
std::vector<Declaration> split_declarations(std::vector<Token> tokens);

// The indices, in order, of the roots and all that they mention, directly or not.
std::vector<size_t> needed_declarations(const std::vector<Declaration>& all, const std::vector<size_t>& roots);

}  // namespace isomarch::glsl
