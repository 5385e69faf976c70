// Any bytes as the records of a tile file: each is listed and read, or left out.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "batch/resume/tile_file.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace isomarch;
  // A fuzzer cannot guess a hash, so it gets a right header and one right record, which must survive what follows.
  const Digest key;
  const std::vector<float> kept{1, 2, 3};
  std::stringstream file;
  write_tile_header(file, key);
  write_tile(file, {0, 0, 1, 1}, kept);
  file << std::string(data, data + size);

  const std::vector<TileEntry> entries = list_tiles(file, key);
  for (const TileEntry& entry : entries) {
    for (size_t planes = 1; planes <= 4; planes++) read_tile(file, entry, planes);
  }
  if (entries.empty() || read_tile(file, entries.front(), kept.size()) != kept) std::abort();

  std::istringstream headless(std::string(data, data + size));
  list_tiles(headless, key);
  return 0;
}
