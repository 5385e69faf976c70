// The writer of each format, and what they share.
#pragma once

#include <bit>
#include <charconv>
#include <string>

#include "io/output_file.h"
#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

void write_stl(OutputFile& file, const TriangleMesh& mesh, const Report& report);
void write_obj(OutputFile& file, const TriangleMesh& mesh, const Report& report);
void write_ply(OutputFile& file, const TriangleMesh& mesh, const Report& report);
void write_3mf(OutputFile& file, const TriangleMesh& mesh, const Report& report);
void write_glb(OutputFile& file, const TriangleMesh& mesh, const Report& report);

// Appends the bytes for the items `first` to `end` - 1.
using Encoder = std::function<void(size_t first, size_t end, std::string& bytes)>;

// Encodes chunks of items on all threads, and hands their bytes over in order. Only a few are in memory at a time.
void encode_in_order(size_t count, const Encoder& encode, const std::function<void(std::string_view)>& take,
                     const Report& report);

inline void write_in_order(OutputFile& file, size_t count, const Encoder& encode, const Report& report) {
  encode_in_order(
      count, encode, [&](std::string_view bytes) { file.write(bytes); }, report);
}

static_assert(std::endian::native == std::endian::little, "the binary formats are written as they lie in memory");

template <typename... Values>
void append_binary(std::string& bytes, const Values&... values) {
  std::array<char, (sizeof(Values) + ...)> record;
  char* next = record.data();
  ((next = std::copy_n(reinterpret_cast<const char*>(&values), sizeof(Values), next)), ...);
  bytes.append(record.data(), record.size());
}

// Appends texts, and numbers in the fewest digits that give them back exactly.
template <typename... Values>
void append_text(std::string& bytes, const Values&... values) {
  const auto append = [&]<typename Value>(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      std::array<char, 32> digits;
      bytes.append(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr - digits.data());
    } else {
      bytes += value;
    }
  };
  (append(values), ...);
}

}  // namespace isomarch::meshing
