// The format in which the finished tiles of an unfinished picture are kept.
//
// A file is a header, with the format's version and the picture's key, and then one record for each tile. It only
// grows, so a process that is killed can spoil only its last record. Numbers are in the machine's own byte order.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <span>
#include <vector>

#include "batch/system/digest.h"
#include "image/frame.h"

namespace isomarch {

// The header that precedes a tile's values in the file.
struct TileRecord {
  Rectangle tile;
  uint64_t values = 0;
  uint64_t checksum = 0;
};

struct TileEntry {
  TileRecord record;
  std::streamoff values_offset = 0;
};

void write_tile_header(std::ostream& file, const Digest& key);
void write_tile(std::ostream& file, const Rectangle& tile, std::span<const float> values);

// Lists the complete records whose tiles lie within the largest picture allowed. The list is empty if the file has
// another version or key, or is not a tile file.
std::vector<TileEntry> list_tiles(std::istream& file, const Digest& key);
// Returns the tile's values, or nothing if the record is damaged or does not hold this many planes.
std::optional<std::vector<float>> read_tile(std::istream& file, const TileEntry& entry, size_t planes);

}  // namespace isomarch
