#include "batch/system/digest.h"

#include <xxhash.h>

#include <array>
#include <fstream>

namespace isomarch {

Digest& Digest::add(std::span<const std::byte> bytes) {
  value_ = XXH3_64bits_withSeed(bytes.data(), bytes.size(), value_);
  return *this;
}

Digest& Digest::add_file(const std::filesystem::path& file) {
  std::ifstream stream;
  if (std::error_code error; std::filesystem::is_regular_file(file, error)) stream.open(file, std::ios::binary);
  std::array<char, 1 << 16> block;
  do {
    stream.read(block.data(), block.size());
    add(std::string_view(block.data(), stream.gcount()));
  } while (stream);
  return *this;
}

}  // namespace isomarch
