// Compares names without regard to letter case, and suggests corrections for misspelt ones.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace isomarch::yaml {

// ASCII only, so that the locale plays no part.
constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}
std::string lower_case(std::string_view text);

// Returns false for a UTF-8 continuation byte.
constexpr bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }
constexpr bool is_control(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7F'; }

// Returns the text without its leading and trailing spaces.
std::string_view trimmed(std::string_view text);

inline bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return lower_case(x) == lower_case(y); });
}

struct Nearest {
  size_t index = 0;
  int edits = 0;
  bool likely = false;  // whether the name is close enough to be what the user meant
};
// Finds the name with the least edit distance from `written`. There must be at least one name.
Nearest nearest(std::string_view written, const std::vector<std::string_view>& names);

// Returns an ending for an error message, such as "; did you mean 'radius'?". If no name is near, it lists them.
std::string suggestion(std::string_view written, const std::vector<std::string_view>& names);

// Makes the user's text fit in one line of a message: it is truncated, and control characters become spaces.
std::string excerpt(std::string_view text);

}  // namespace isomarch::yaml
