// A 64-bit hash (XXH3) of a sequence of values, to tell whether any of them has changed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace isomarch {

class Digest {
 public:
  Digest& add(std::span<const std::byte> bytes);
  Digest& add(std::string_view text) { return add(std::as_bytes(std::span(text))); }
  Digest& add(int64_t number) { return add(std::as_bytes(std::span(&number, 1))); }
  // Adds the file's contents. One that cannot be read, or is not a regular file, counts as empty.
  Digest& add_file(const std::filesystem::path& file);

  uint64_t value() const { return value_; }

 private:
  uint64_t value_ = 0;
};

}  // namespace isomarch
