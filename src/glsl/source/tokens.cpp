#include "glsl/source/tokens.h"

#include <algorithm>

namespace isomarch::glsl {
namespace {

constexpr std::string_view kSpaces = " \t\n\r\f\v";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

size_t number_length(std::string_view text) {
  const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  size_t length = 1;
  for (; length < text.size(); length++) {
    const char c = text[length];
    const bool follows_exponent = !is_hexadecimal && (text[length - 1] == 'e' || text[length - 1] == 'E');
    if (!is_letter(c) && !is_digit(c) && c != '.' && !(follows_exponent && (c == '+' || c == '-'))) break;
  }
  return length;
}

size_t token_length(std::string_view text) {
  if (is_letter(text[0])) return leading_word(text).size();
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) return number_length(text);
  for (const std::string_view sign : {"<<=", ">>=", "<<", ">>", "++", "--", "&&", "||", "^^"}) {
    if (text.starts_with(sign)) return sign.size();
  }
  return text.size() > 1 && text[1] == '=' && std::string_view("+-*/%&|^<>=!").find(text[0]) != text.npos ? 2 : 1;
}

}  // namespace

bool Token::is_word() const { return is_letter(text[0]); }

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  for (int line = 1; !text.empty();) {
    const bool is_space = kSpaces.find(text[0]) != std::string_view::npos;
    const size_t length = is_space ? 1 : token_length(text);
    if (!is_space) tokens.push_back({std::string(text.substr(0, length)), line});
    if (text[0] == '\n') line++;
    text.remove_prefix(length);
  }
  return tokens;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string_view leading_word(std::string_view text) {
  return {text.begin(), std::ranges::find_if(text, [](char c) { return !is_letter(c) && !is_digit(c); })};
}

}  // namespace isomarch::glsl
