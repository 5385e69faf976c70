#include "image/formats/byte_reader.h"

#include <algorithm>

namespace isomarch {
namespace {

constexpr std::string_view kWordEnds = "# \t\n\v\f\r";
constexpr std::string_view kWhiteSpace = kWordEnds.substr(1);

}  // namespace

std::string_view ByteReader::line() {
  std::string_view text = as_text(take(as_text(rest()).find('\n')));
  take(1);
  if (text.ends_with('\r')) text.remove_suffix(1);
  return text;
}

void ByteReader::skip_blanks() {
  while (true) {
    take(as_text(rest()).find_first_not_of(kWhiteSpace));
    if (rest()[0] != '#') return;
    take(as_text(rest()).find_first_of("\r\n"));
  }
}

std::string_view ByteReader::word() {
  skip_blanks();
  return as_text(take(std::min(as_text(rest()).find_first_of(kWordEnds), rest().size())));
}

void ByteReader::end_header(uint64_t size) {
  uint8_t last = byte();
  while (last != '\n' && rest().size() > size && kWhiteSpace.find(as_text(rest())[0]) != std::string_view::npos)
    last = byte();
}

}  // namespace isomarch
