// Writes a PNG as its rows arrive. Strips of a fixed height are compressed in parallel.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "image/image.h"
#include "math/isa.h"

namespace isomarch {

class PngStream {
 public:
  using Sink = std::function<void(std::string_view bytes)>;

  PngStream(int height, Sink sink, Isa isa) : height_(height), sink_(std::move(sink)), isa_(isa) {}

  // The next rows, of 8- or 16-bit samples. The last row ends the file.
  void add(const Image& band);

 private:
  void write_header(const Image& band);
  void write_chunk(std::string_view type, std::string_view data);

  int height_;
  Sink sink_;
  Isa isa_;
  int rows_added_ = 0;
  int rows_written_ = 0;
  // As PNG lays them out: the last row that was written, then those that wait for their strip to fill.
  std::vector<uint8_t> held_rows_;
  uint32_t checksum_ = 1;  // Adler-32
};

// PNG's Paeth filter, on bytes that have a pixel to their left. It reads and writes up to kPacketSize bytes too many.
ISOMARCH_KERNEL(void paeth_filter(const uint8_t* row, const uint8_t* above, size_t size, size_t pixel_size,
                                  uint8_t* filtered))

}  // namespace isomarch
