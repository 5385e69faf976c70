#include "field/triangles/files/scanner.h"

#include <fmt/core.h>

#include <charconv>

#include "field/triangles/files/formats.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

bool ends_line(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

template <typename Number>
Number parse_word(std::string_view word, const char* expected) {
  const std::string_view digits = word.substr(word.starts_with('+') ? 1 : 0);
  Number number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error == std::errc() && end == digits.end()) return number;
  const char* advice = word.find(',') != std::string_view::npos ? "; a decimal comma must be a point" : "";
  throw InputError(fmt::format("expected {}, found {}{}", expected, quoted_word(word), advice));
}

}  // namespace

bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword,
                            [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a - 'A' + 'a' : a) == b; });
}

std::string quoted_word(std::string_view word) {
  constexpr size_t kLongestShown = 40;
  if (word.empty()) return "nothing";
  std::string shown(word.substr(0, kLongestShown));
  for (char& c : shown) c = c >= ' ' && c <= '~' ? c : '?';
  return "'" + shown + (word.size() > kLongestShown ? "...'" : "'");
}

double number_in_word(std::string_view word) { return parse_word<double>(word, "a number"); }
int64_t integer_in_word(std::string_view word) { return parse_word<int64_t>(word, "a whole number"); }

std::string_view Scanner::word_in_line() {
  const auto joins_lines = [&] { return text_[at_] == '\\' && at_ + 1 < text_.size() && ends_line(text_[at_ + 1]); };
  while (at_ < text_.size() && !ends_line(text_[at_])) {
    if (joins_lines()) {
      skip_line();
    } else if (is_blank(text_[at_])) {
      at_++;
    } else {
      last_word_ = at_;
      while (at_ < text_.size() && !is_blank(text_[at_]) && text_[at_] != '#' && !joins_lines()) at_++;
      return text_.substr(last_word_, at_ - last_word_);
    }
  }
  return {};
}

std::string_view Scanner::word() {
  for (; at_ < text_.size(); skip_line()) {
    if (const std::string_view found = word_in_line(); !found.empty()) return found;
  }
  return {};
}

dvec3 Scanner::vertex() {
  dvec3 point;
  for (int axis = 0; axis < 3; axis++) point[axis] = number_in_word(word_in_line());
  return checked_vertex(point);
}

void Scanner::skip_line() {
  while (at_ < text_.size() && !ends_line(text_[at_])) at_++;
  at_ = std::min(at_ + (rest().starts_with("\r\n") ? 2 : 1), text_.size());
}

std::string Scanner::place() const {
  size_t line = 1;
  for (size_t i = 0; i < last_word_; i++)
    line += text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n') ? 1 : 0;
  return fmt::format("line {}", line);
}

}  // namespace isomarch::triangles
