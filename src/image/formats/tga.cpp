// Truevision TGA: true colour, grey or with a palette, each plain or in runs.
#include <array>

#include "image/formats/decoders.h"
#include "image/formats/orientation.h"

namespace isomarch {
namespace {

using Rgba = std::array<uint8_t, 4>;

constexpr size_t kHeaderSize = 18;

struct TgaHeader {
  enum Kind { kPalette = 1, kTrueColor = 2, kGrey = 3 };
  static constexpr int kRunsFlag = 8;

  // In the order of the file.
  explicit TgaHeader(ByteReader reader)
      : id_size(reader.byte()),
        has_palette(reader.byte()),
        type(reader.byte()),
        first_index(reader.integer(2)),
        palette_size(reader.integer(2)),
        palette_bits(reader.byte()),
        origin(reader.integer(4)),
        width(reader.integer(2)),
        height(reader.integer(2)),
        bits(reader.byte()),
        descriptor(reader.byte()) {}

  uint32_t id_size, has_palette, type, first_index, palette_size, palette_bits, origin, width, height, bits, descriptor;

  uint32_t kind() const { return type & ~kRunsFlag; }
  bool has_runs() const { return (type & kRunsFlag) != 0; }
  bool has_alpha() const { return (kind() == kPalette ? palette_bits : bits) == (kind() == kGrey ? 16 : 32); }
  Orientation orientation() const { return {.flip_x = (descriptor & 0x10U) != 0, .flip_y = (descriptor & 0x20U) == 0}; }
};

bool is_color_depth(uint32_t bits) { return bits == 15 || bits == 16 || bits == 24 || bits == 32; }
int bytes_for(uint32_t bits) { return static_cast<int>((bits + 7) / 8); }

Rgba read_color(ByteReader& reader, uint32_t bits) {
  if (bits <= 16) {
    const uint32_t packed = reader.integer(2);
    const auto part = [&](unsigned shift) { return rescaled<uint8_t>(packed >> shift & 31U, 31); };
    return {part(10), part(5), part(0), 255};
  }
  const ByteSpan bytes = reader.take(bits / 8);
  return {bytes[2], bytes[1], bytes[0], bits == 32 ? bytes[3] : uint8_t{255}};
}

Rgba read_pixel(ByteReader& reader, const TgaHeader& header, const std::vector<Rgba>& palette) {
  if (header.kind() == TgaHeader::kTrueColor) return read_color(reader, header.bits);
  if (header.kind() == TgaHeader::kGrey) {
    const uint8_t grey = reader.byte();
    return {grey, grey, grey, header.bits == 16 ? reader.byte() : uint8_t{255}};
  }
  const uint32_t index = reader.integer(bytes_for(header.bits)) - header.first_index;
  if (index >= palette.size()) throw InputError("a pixel's colour is not in the palette");
  return palette[index];
}

}  // namespace

bool looks_like_tga(ByteSpan contents) {
  if (contents.size() < kHeaderSize) return false;
  const TgaHeader header{ByteReader(contents)};
  if (header.has_palette > 1 || (header.has_palette == 1 && !is_color_depth(header.palette_bits))) return false;
  const bool is_narrow = header.bits == 8 || header.bits == 16;
  switch (header.kind()) {
    case TgaHeader::kPalette: return is_narrow && header.has_palette == 1;
    case TgaHeader::kTrueColor: return is_color_depth(header.bits);
    case TgaHeader::kGrey: return is_narrow;
    default: return false;
  }
}

Image decode_tga(const EncodedImage& file) {
  constexpr size_t kLongestPacket = 128;
  ByteReader reader(file.contents);
  const TgaHeader header(reader);
  Image image = file.sized_image(header.width, header.height);
  reader.seek(kHeaderSize + header.id_size);
  std::vector<Rgba> palette(header.has_palette * header.palette_size);
  for (Rgba& color : palette) color = read_color(reader, header.palette_bits);
  reader.require(image.pixel_count() * bytes_for(header.bits) / (header.has_runs() ? kLongestPacket : 1));

  Image::Bytes& samples = allocate_samples<uint8_t>(image);
  for (size_t pixel = 0; pixel < image.pixel_count();) {
    const size_t code = header.has_runs() ? reader.byte() : kLongestPacket - 1;
    const bool is_run = code >= kLongestPacket;
    const size_t count = std::min(code % kLongestPacket + 1, image.pixel_count() - pixel);
    Rgba color{};
    for (size_t i = 0; i < count; i++, pixel++) {
      if (i == 0 || !is_run) color = read_pixel(reader, header, palette);
      std::ranges::copy(color, &samples[pixel * Image::kChannels]);
    }
  }
  if (header.has_alpha()) settle_doubtful_alpha(image);
  turn_upright(image, header.orientation());
  return image;
}

}  // namespace isomarch
