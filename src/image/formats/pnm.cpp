// Netpbm's bitmaps, grey maps and pixel maps, as text (P1 to P3) and as bytes (P4 to P6).
#include "image/formats/decoders.h"

namespace isomarch {
namespace {

void read_bitmap(ByteReader& reader, bool is_text, Image& image) {
  const size_t row_size = (image.width + 7) / 8;
  if (!is_text) reader.end_header(row_size * image.height);
  reader.require(is_text ? image.pixel_count() : row_size * image.height);
  Image::Bytes& samples = allocate_samples<uint8_t>(image);
  for (int y = 0; y < image.height; y++) {
    const ByteSpan row = reader.take(is_text ? 0 : row_size);
    for (int x = 0; x < image.width; x++) {
      if (is_text) reader.skip_blanks();
      const int ink = is_text ? reader.byte() - '0' : row[x / 8] >> (7 - x % 8) & 1;
      if (ink != 0 && ink != 1) throw InputError("a pixel is neither 0 nor 1");
      if (ink == 1) std::fill_n(&samples[image.index(x, y)], 3, 0);
    }
  }
}

template <class Sample>
void read_samples(ByteReader& reader, bool is_text, int channels, uint32_t largest, Image& image) {
  const size_t size = image.pixel_count() * channels * sizeof(Sample);
  if (!is_text) reader.end_header(size);
  reader.require(size);  // as text, a sample takes at least two bytes
  std::vector<Sample>& samples = allocate_samples<Sample>(image);
  for (size_t i = 0; i < samples.size(); i += Image::kChannels) {
    for (int channel = 0; channel < channels; channel++) {
      const uint32_t value = is_text ? reader.number<uint32_t>("a sample") : reader.integer(sizeof(Sample));
      if (value > largest) throw InputError("a sample is above the largest value that the header gives");
      samples[i + channel] = largest == kFullSample<Sample> ? value : rescaled<Sample>(value, largest);
    }
    if (channels == 1) samples[i + 1] = samples[i + 2] = samples[i];
  }
}

}  // namespace

Image decode_pnm(const EncodedImage& file) {
  ByteReader reader(file.contents, std::endian::big);
  const int kind = reader.take(2)[1] - '0';
  const bool is_text = kind <= 3;
  const auto width = reader.number<int64_t>("its width");
  Image image = file.sized_image(width, reader.number<int64_t>("its height"));
  if (kind == 1 || kind == 4) {
    read_bitmap(reader, is_text, image);
    return image;
  }
  const int channels = kind == 3 || kind == 6 ? 3 : 1;
  const auto largest = reader.number<uint32_t>("its largest value");
  if (largest < 1 || largest > kFullSample<uint16_t>) throw InputError("its largest value must be from 1 to 65535");
  if (largest > kFullSample<uint8_t>) {
    read_samples<uint16_t>(reader, is_text, channels, largest, image);
  } else {
    read_samples<uint8_t>(reader, is_text, channels, largest, image);
  }
  return image;
}

}  // namespace isomarch
