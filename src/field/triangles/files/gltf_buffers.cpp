#include "field/triangles/files/gltf_buffers.h"

#include <fmt/core.h>

#include <charconv>

#include "field/triangles/files/scanner.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values;
  values.fill(-1);
  for (size_t i = 0; i < kDigits.size(); i++) values[static_cast<unsigned char>(kDigits[i])] = static_cast<int>(i);
  std::string bytes;
  uint32_t bits = 0;
  unsigned count = 0;
  for (const unsigned char digit : text) {
    if (digit == '=' || digit <= ' ') continue;
    if (values[digit] < 0) throw InputError("its data is not valid base64");
    bits = bits << 6U | static_cast<uint32_t>(values[digit]);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

std::string without_percent_escapes(std::string_view uri) {
  std::string text;
  for (size_t i = 0; i < uri.size(); i++) {
    const std::string_view digits = uri.substr(i + 1, 2);
    uint8_t byte = 0;
    const bool escaped = uri[i] == '%' && digits.size() == 2 &&
                         std::from_chars(digits.begin(), digits.end(), byte, 16).ptr == digits.end();
    text += escaped ? static_cast<char>(byte) : uri[i];
    if (escaped) i += 2;
  }
  return text;
}

}  // namespace

GltfChunks split_glb(std::string_view bytes) {
  if (!bytes.starts_with("glTF")) return {bytes, {}};
  constexpr size_t kHeaderBytes = 12;
  constexpr size_t kChunkHeaderBytes = 8;
  const auto require = [&](size_t size) {
    if (size > bytes.size())
      throw InputError(fmt::format("byte {}: the file is cut short; it needs {}", bytes.size(), size));
  };
  require(kHeaderBytes);
  if (const auto version = number_at<uint32_t>(&bytes[4]); version != 2) {
    throw InputError(fmt::format("it is of version {}, and only 2 is read", version));
  }
  const size_t end = number_at<uint32_t>(&bytes[8]);
  require(end);
  GltfChunks chunks;
  for (size_t at = kHeaderBytes; at + kChunkHeaderBytes <= end;) {
    const size_t size = number_at<uint32_t>(&bytes[at]);
    const std::string_view type = bytes.substr(at + 4, 4);
    at += kChunkHeaderBytes;
    require(at + size);
    if (type == "JSON") chunks.json = bytes.substr(at, size);
    if (type.starts_with("BIN")) chunks.binary = bytes.substr(at, size);
    at += size;
  }
  return chunks;
}

std::string bytes_at_uri(std::string_view uri, const ReadBeside& read_beside) {
  if (uri.starts_with("data:")) return from_base64(uri.substr(uri.find(',') + 1));
  if (uri.find("://") != std::string_view::npos) {
    throw InputError(fmt::format("{} is an address, and only files are read", quoted_word(uri)));
  }
  return read_beside(without_percent_escapes(uri));
}

}  // namespace isomarch::triangles
