#include "batch/resume/tile_file.h"

#include <fmt/core.h>

#include <istream>
#include <ostream>
#include <string>

#include "io/limits.h"

namespace isomarch {
namespace {

constexpr int kTileFileVersion = 1;

static_assert(std::has_unique_object_representations_v<TileRecord>, "a record is written as it lies in memory");

std::string header_text(const Digest& key) {
  return fmt::format("isomarch tiles {} {:016x}\n", kTileFileVersion, key.value());
}

uint64_t checksum(const Rectangle& tile, std::span<const float> values) {
  return Digest().add(std::as_bytes(std::span(&tile, 1))).add(std::as_bytes(values)).value();
}

bool fits_a_picture(int start, int length) {
  return start >= 0 && length > 0 && length <= limits::kPictureSide - start;
}

template <typename Value>
void write_values(std::ostream& file, std::span<Value> values) {
  file.write(reinterpret_cast<const char*>(values.data()), static_cast<std::streamsize>(values.size_bytes()));
}

template <typename Value>
bool read_values(std::istream& file, std::span<Value> values) {
  return !file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(values.size_bytes())).fail();
}

}  // namespace

void write_tile_header(std::ostream& file, const Digest& key) { file << header_text(key); }

void write_tile(std::ostream& file, const Rectangle& tile, std::span<const float> values) {
  const TileRecord record{tile, values.size(), checksum(tile, values)};
  write_values(file, std::span(&record, 1));
  write_values(file, values);
}

std::vector<TileEntry> list_tiles(std::istream& file, const Digest& key) {
  const std::streamoff size = file.seekg(0, std::ios::end).tellg();
  std::string header = header_text(key);
  if (!read_values(file.seekg(0), std::span(header)) || header != header_text(key)) return {};

  std::vector<TileEntry> entries;
  for (TileRecord record; read_values(file, std::span(&record, 1));) {
    const std::streamoff offset = file.tellg();
    // A file that another process is writing may have grown past the size that was measured.
    if (offset > size || record.values > (size - offset) / sizeof(float)) break;
    if (!fits_a_picture(record.tile.x, record.tile.width) || !fits_a_picture(record.tile.y, record.tile.height)) break;
    entries.push_back({record, offset});
    file.seekg(offset + static_cast<std::streamoff>(record.values * sizeof(float)));
  }
  return entries;
}

std::optional<std::vector<float>> read_tile(std::istream& file, const TileEntry& entry, size_t planes) {
  const TileRecord& record = entry.record;
  if (record.values != planes * record.tile.width * record.tile.height) return std::nullopt;
  std::vector<float> values(record.values);
  file.clear();
  if (!read_values(file.seekg(entry.values_offset), std::span(values))) return std::nullopt;
  if (checksum(record.tile, values) != record.checksum) return std::nullopt;
  return values;
}

}  // namespace isomarch
