// Splits GLSL text into words, numbers and punctuation. That is enough to tell where declarations start and which names
// they mention.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace isomarch::glsl {

struct Token {
  std::string text;
  int line = 0;  // from 1
  bool is_word() const;
};

// The text must have no comments.
std::vector<Token> tokenize(std::string_view text);

std::string_view trimmed(std::string_view text);
// The letters, digits and underscores at the start.
std::string_view leading_word(std::string_view text);

}  // namespace isomarch::glsl
