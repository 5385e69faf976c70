// Windows and OS/2 bitmaps: with a palette, bit masks or run lengths.
#include <array>
#include <cstdlib>

#include "image/formats/decoders.h"
#include "image/formats/orientation.h"

namespace isomarch {
namespace {

using Rgba = std::array<uint8_t, 4>;

enum Compression : uint32_t { kNone = 0, kRuns8 = 1, kRuns4 = 2, kMasks = 3, kMasksWithAlpha = 6 };

struct BmpHeader {
  uint32_t data_offset = 0;
  int64_t width = 0, height = 0;  // a negative height: the top row comes first
  int bits = 0;
  uint32_t compression = kNone;
  std::array<uint32_t, 4> masks{};
  std::vector<Rgba> palette;

  bool has_runs() const { return compression == kRuns8 || compression == kRuns4; }
  bool has_masks() const { return compression == kMasks || compression == kMasksWithAlpha; }
};

void check_supported(const BmpHeader& header) {
  const int bits = header.bits;
  const bool is_packed = bits == 16 || bits == 24 || bits == 32;
  if (header.compression == kNone && (is_packed || bits == 1 || bits == 2 || bits == 4 || bits == 8)) return;
  if (header.has_runs() && bits == (header.compression == kRuns8 ? 8 : 4)) return;
  if (header.has_masks() && is_packed) return;
  throw InputError("its compression or depth is not one that is supported");
}

BmpHeader read_header(ByteReader& reader) {
  constexpr uint64_t kFileHeaderSize = 14;
  constexpr uint32_t kOs2HeaderSize = 12;
  constexpr uint32_t kPlainHeaderSize = 40;
  BmpHeader header;
  reader.seek(10);
  header.data_offset = reader.integer(4);
  const uint32_t size = reader.integer(4);
  const bool is_os2 = size == kOs2HeaderSize;
  if (!is_os2 && size < kPlainHeaderSize) throw InputError("its header is of an unknown kind");
  header.width = static_cast<int32_t>(reader.integer(is_os2 ? 2 : 4));
  header.height = static_cast<int32_t>(reader.integer(is_os2 ? 2 : 4));
  reader.take(2);  // planes
  header.bits = static_cast<int>(reader.integer(2));
  uint32_t colors = 0;
  if (!is_os2) {
    header.compression = reader.integer(4);
    reader.take(12);  // the data's size, and the resolution
    colors = reader.integer(4);
    reader.take(4);
  }
  check_supported(header);

  if (header.has_masks()) {
    const bool has_alpha = header.compression == kMasksWithAlpha || size >= kPlainHeaderSize + 16;
    for (int channel = 0; channel < (has_alpha ? 4 : 3); channel++) header.masks[channel] = reader.integer(4);
  } else if (header.bits == 16) {
    header.masks = {0x7C00, 0x3E0, 0x1F, 0};
  } else if (header.bits > 16) {
    header.masks = {0xFF0000, 0xFF00, 0xFF, header.bits == 32 ? 0xFF000000 : 0};
  } else {
    reader.seek(kFileHeaderSize + size);
    header.palette.resize(1U << header.bits, {0, 0, 0, 255});
    const int entry_size = is_os2 ? 3 : 4;
    if (colors == 0 || colors > header.palette.size()) colors = header.palette.size();
    for (uint32_t i = 0; i < colors && kFileHeaderSize + size + i * entry_size < header.data_offset; i++) {
      const ByteSpan entry = reader.take(entry_size);
      header.palette[i] = {entry[2], entry[1], entry[0], 255};
    }
  }
  return header;
}

// The first of a byte's pixels is in its highest bits.
size_t palette_index(ByteSpan bytes, size_t pixel, int bits) {
  return bytes[pixel * bits / 8] >> (8 - bits - pixel * bits % 8) & ((1U << bits) - 1);
}

Rgba unmasked(uint32_t pixel, const std::array<uint32_t, 4>& masks) {
  Rgba color{0, 0, 0, 255};
  for (int channel = 0; channel < 4; channel++) {
    if (masks[channel] == 0) continue;
    const int shift = std::countr_zero(masks[channel]);
    const uint32_t value = (pixel & masks[channel]) >> shift;
    const uint32_t largest = masks[channel] >> shift;
    color[channel] = largest == 255 ? value : rescaled<uint8_t>(value, largest);
  }
  return color;
}

void read_rows(ByteReader& reader, const BmpHeader& header, Image& image) {
  const size_t row_size = (static_cast<size_t>(image.width) * header.bits + 7) / 8;
  const size_t stride = (row_size + 3) / 4 * 4;
  const ByteSpan data = reader.take(stride * (image.height - 1) + row_size);
  Image::Bytes& samples = allocate_samples<uint8_t>(image);
  for (int y = 0; y < image.height; y++) {
    ByteReader row(data.subspan(y * stride, row_size));
    for (int x = 0; x < image.width; x++) {
      const Rgba color = header.palette.empty() ? unmasked(row.integer(header.bits / 8), header.masks)
                                                : header.palette[palette_index(row.rest(), x, header.bits)];
      std::ranges::copy(color, &samples[image.index(x, y)]);
    }
  }
}

// Run-length codes can skip pixels. Those take the palette's first colour.
void read_runs(ByteReader& reader, const BmpHeader& header, Image& image) {
  enum Escape { kEndOfRow, kEndOfPicture, kMove };
  std::vector<uint8_t> indices;
  int64_t x = 0;
  const auto put = [&](int64_t y, size_t index) {
    if (x < image.width) indices[y * image.width + x++] = index;
  };
  for (int64_t y = 0; y < image.height;) {
    const size_t count = reader.byte();
    const ByteSpan code = reader.take(1);
    indices.resize((y + 1) * image.width);
    if (count > 0) {
      for (size_t i = 0; i < count; i++) put(y, palette_index(code, i % (8 / header.bits), header.bits));
    } else if (code[0] == kEndOfRow) {
      x = 0;
      y++;
    } else if (code[0] == kEndOfPicture) {
      break;
    } else if (code[0] == kMove) {
      x += reader.byte();
      y += reader.byte();
    } else {
      const ByteSpan singles = reader.take((code[0] * header.bits + 15) / 16 * 2);
      for (size_t i = 0; i < code[0]; i++) put(y, palette_index(singles, i, header.bits));
    }
  }
  indices.resize(image.pixel_count());
  Image::Bytes& samples = allocate_samples<uint8_t>(image);
  for (size_t i = 0; i < indices.size(); i++)
    std::ranges::copy(header.palette[indices[i]], &samples[i * Image::kChannels]);
}

}  // namespace

Image decode_bmp(const EncodedImage& file) {
  ByteReader reader(file.contents);
  const BmpHeader header = read_header(reader);
  Image image = file.sized_image(header.width, std::abs(header.height));
  reader.seek(header.data_offset);
  if (header.has_runs()) {
    read_runs(reader, header, image);
  } else {
    read_rows(reader, header, image);
  }
  if (header.masks[3] != 0) settle_doubtful_alpha(image);
  turn_upright(image, {.flip_y = header.height > 0});
  return image;
}

}  // namespace isomarch
