// Reading the words and numbers of a mesh file, as text or as bytes. Each failure is an InputError with no place.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "math/vector.h"

namespace isomarch::triangles {

// The number whose bytes start there.
template <typename Number>
Number number_at(const char* bytes, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> copy;
  std::memcpy(copy.data(), bytes, copy.size());
  if (order != std::endian::native) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

// Whether a word is this lower-case keyword, in any case.
bool is_keyword(std::string_view word, std::string_view keyword);
// The word in quotes, cut short and made printable, for a message.
std::string quoted_word(std::string_view word);
double number_in_word(std::string_view word);
int64_t integer_in_word(std::string_view word);

// Lines end in LF, CRLF or CR. A backslash at the end of a line joins the next one to it.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  // The next word of this line; empty at its end, and at a comment.
  std::string_view word_in_line();
  // The next word, on any line; empty at the end of the text.
  std::string_view word();
  // Three numbers of this line.
  dvec3 vertex();
  // Goes to the start of the next line.
  void skip_line();

  std::string_view rest() const { return text_.substr(at_); }
  // "line N", of the last word.
  std::string place() const;

 private:
  std::string_view text_;
  size_t at_ = 0, last_word_ = 0;
};

}  // namespace isomarch::triangles
