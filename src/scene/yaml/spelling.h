// Names as people type them: in any letter case, and now and then misspelt.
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

// False for the later bytes of a character in UTF-8.
constexpr bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }
constexpr bool is_control(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7F'; }

// Without the spaces at its ends.
std::string_view trimmed(std::string_view text);

inline bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return lower_case(x) == lower_case(y); });
}

struct Nearest {
  size_t index = 0;
  int edits = 0;
  bool likely = false;  // near enough to be a slip
};
// There must be at least one name.
Nearest nearest(std::string_view written, const std::vector<std::string_view>& names);

// As in "; did you mean 'radius'?", to end a message.
std::string suggestion(std::string_view written, const std::vector<std::string_view>& names);

// The user's text made fit for one line of a message: cut short, and with no control characters.
std::string excerpt(std::string_view text);

}  // namespace isomarch::yaml
