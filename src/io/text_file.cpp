#include "io/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include "io/error.h"
#include "io/limits.h"

namespace isomarch {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

// Converts to UTF-8. Returns nothing if the bytes are not valid in `encoding`.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, decltype(&iconv_close)> closer(converter, iconv_close);
  std::string text;
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  size_t in_left = bytes.size();
  while (in_left > 0) {
    std::array<char, 16384> chunk;
    char* out = chunk.data();
    size_t out_left = chunk.size();
    if (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<size_t>(-1) && errno != E2BIG) {
      return std::nullopt;
    }
    text.append(chunk.data(), out);
  }
  return text;
}

// Detects UTF-16 or UTF-32 by the byte-order mark, or else by the zero bytes around a first character that is ASCII
// (YAML 1.2, section 5.2). Returns null for any other text.
const char* wide_encoding(std::string_view bytes) {
  const auto zeros_at = [&](size_t start, size_t count) {
    return bytes.size() >= start + count && bytes.substr(start, count) == "\0\0\0"sv.substr(0, count);
  };
  if (bytes.starts_with("\0\0\xFE\xFF"sv) || zeros_at(0, 3)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || zeros_at(1, 3)) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || zeros_at(0, 1)) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || zeros_at(1, 1)) return "UTF-16LE";
  return nullptr;
}

// Decodes as Windows-1252. Text in any other code page is accepted too, so that comments written in it do no harm. Two
// cases become '?' first. One is the five bytes that Windows-1252 leaves undefined. The other is a backslash between a
// non-ASCII byte and a line end: in Shift JIS it may be half of a letter, yet it would continue a comment.
std::optional<std::string> from_code_page(std::string bytes) {
  for (size_t i = 0; i < bytes.size(); i++) {
    const bool joins_lines = static_cast<unsigned char>(bytes[i]) >= 0x80 &&
                             (bytes.compare(i + 1, 2, "\\\n") == 0 || bytes.compare(i + 1, 2, "\\\r") == 0);
    if (joins_lines) bytes[i + 1] = '?';
    if ("\x81\x8D\x8F\x90\x9D"sv.find(bytes[i]) != std::string_view::npos) bytes[i] = '?';
  }
  return to_utf8(bytes, "WINDOWS-1252");
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) return std::string(bytes);
  if (bytes.starts_with(kUtf8Mark)) bytes.remove_prefix(kUtf8Mark.size());
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  return from_code_page(std::string(bytes));
}

void unify_line_ends(std::string& text) {
  size_t kept = 0;
  for (size_t i = 0; i < text.size(); i++) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::string read_bytes(std::FILE* stream, std::string_view name) {
  std::string bytes;
  std::array<char, 65536> chunk;
  while (stream != nullptr && bytes.size() <= limits::kTextFileBytes) {
    const size_t count = std::fread(chunk.data(), 1, chunk.size(), stream);
    if (std::ferror(stream) != 0) break;
    bytes.append(chunk.data(), count);
    if (count == 0) return bytes;
  }
  if (bytes.size() > limits::kTextFileBytes) {
    throw InputError(fmt::format("{}: larger than the limit of {} MiB", name, limits::kTextFileBytes >> 20U));
  }
  throw InputError(fmt::format("{}: cannot be read: {}", name, std::generic_category().message(errno)));
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view name) {
  std::optional<std::string> text = to_utf8(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file in UTF-8, UTF-16 or Windows-1252", name));
  }
  if (text->starts_with(kUtf8Mark)) text->erase(0, kUtf8Mark.size());
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark that `copy` on Windows appends
  unify_line_ends(*text);
  return std::move(*text);
}

std::string read_text_file(const std::filesystem::path& file) {
  if (file == "-") return decode_text(read_bytes(stdin, "<stdin>"), "<stdin>");
  const std::unique_ptr<std::FILE, decltype(&std::fclose)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  return decode_text(read_bytes(stream.get(), file.native()), file.native());
}

std::filesystem::path path_named_in(const std::filesystem::path& naming, std::string_view written) {
  std::string name(written);
  std::error_code ignored;
  if (!std::filesystem::exists(naming.parent_path() / name, ignored)) std::ranges::replace(name, '\\', '/');
  const std::filesystem::path path = naming.parent_path() / name;
  return path == "-" ? "./-" : path;
}

}  // namespace isomarch
