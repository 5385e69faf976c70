#include "image/formats/deflate_piece.h"

#include <libdeflate.h>
#include <zlib.h>

#include <memory>
#include <new>
#include <vector>

namespace isomarch {
namespace {

constexpr int kCompressionLevel = 1;

std::string deflate_whole(std::span<const uint8_t> data) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kCompressionLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string stream(libdeflate_deflate_compress_bound(compressor.get(), data.size()), '\0');
  stream.resize(libdeflate_deflate_compress(compressor.get(), data.data(), data.size(), stream.data(), stream.size()));
  return stream;
}

struct BitRange {
  size_t begin = 0, end = 0;
};

// Deflate blocks do not state their length, so the last one can only be found by decoding the stream. With Z_BLOCK,
// inflate() stops after each block and reports its position in the bits of data_type, which zlib.h describes.
BitRange find_final_block(std::string& stream) {
  constexpr int kUnusedBits = 7;
  constexpr int kInFinalBlock = 64;
  constexpr int kAtEndOfBlock = 128;
  z_stream inflater{};
  if (inflateInit2(&inflater, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&inflater, inflateEnd);
  inflater.next_in = reinterpret_cast<Bytef*>(stream.data());
  inflater.avail_in = stream.size();
  std::vector<Bytef> discarded(1 << 17);
  for (size_t block_start = 0;;) {
    inflater.next_out = discarded.data();
    inflater.avail_out = discarded.size();
    if (inflate(&inflater, Z_BLOCK) != Z_OK) throw std::bad_alloc();  // we made the stream, so only memory can fail
    if ((inflater.data_type & kAtEndOfBlock) == 0) continue;
    const size_t position = inflater.total_in * 8 - (inflater.data_type & kUnusedBits);
    if ((inflater.data_type & kInFinalBlock) != 0) return {block_start, position};
    block_start = position;
  }
}

}  // namespace

// libdeflate is several times as fast as zlib, but makes only whole streams. Two edits turn a stream into a piece that
// another can follow. The "final" bit of its last block is cleared. Then an empty stored (uncompressed) block is added,
// because such a block ends on a byte boundary, where the next piece can start.
std::string deflate_piece(std::span<const uint8_t> data) {
  constexpr size_t kBlockHeaderBits = 3;  // all zero for a stored block, as the unused bits of the last byte are
  std::string stream = deflate_whole(data);
  const BitRange final_block = find_final_block(stream);
  stream[final_block.begin / 8] &= static_cast<char>(~(1U << final_block.begin % 8));
  stream.resize((final_block.end + kBlockHeaderBits + 7) / 8);
  return stream.append("\x00\x00\xFF\xFF", 4);
}

}  // namespace isomarch
