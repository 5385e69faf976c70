// Reads a file's contents from front to back, and never past their end.
#pragma once

#include <bit>
#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "io/error.h"

namespace isomarch {

using ByteSpan = std::span<const uint8_t>;

inline constexpr const char* kCutShort = "the file is cut short";

inline std::string_view as_text(ByteSpan bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

// Any read past the end throws InputError.
class ByteReader {
 public:
  explicit ByteReader(ByteSpan bytes, std::endian order = std::endian::little) : bytes_(bytes), order_(order) {}

  ByteSpan rest() const { return bytes_.subspan(position_); }
  void require(uint64_t count) const {
    if (count > bytes_.size() - position_) throw InputError(kCutShort);
  }
  void seek(uint64_t position) {
    position_ = 0;
    take(position);
  }
  ByteSpan take(uint64_t count) {
    require(count);
    position_ += count;
    return bytes_.subspan(position_ - count, count);
  }

  // An unsigned number of one to four bytes.
  uint32_t integer(int size) {
    const ByteSpan bytes = take(size);
    uint32_t value = 0;
    for (int i = 0; i < size; i++) value = value << 8U | bytes[order_ == std::endian::big ? i : size - 1 - i];
    return value;
  }
  uint8_t byte() { return take(1)[0]; }

  // Up to the next "\n", without it or a "\r" before it.
  std::string_view line();
  // Skips white space, and comments from "#" to the end of a line.
  void skip_blanks();
  // The next word: the characters up to white space, after skipping any before it.
  std::string_view word();
  // Skips the line ending between a text header and `size` bytes of binary data. The data may itself start with bytes
  // that look like white space. So only one byte is skipped, unless the file is longer than the data needs, as it is
  // when the header ends in "\r\n" or a trailing space.
  void end_header(uint64_t size);

  // The next word, as a number. `what` names it in the error.
  template <class Number>
  Number number(std::string_view what) {
    std::string_view text = word();
    if (text.starts_with('+')) text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
      throw InputError(std::string(what) + " is not a valid number");
    return value;
  }

 private:
  ByteSpan bytes_;
  std::endian order_;
  size_t position_ = 0;
};

}  // namespace isomarch
