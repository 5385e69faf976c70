// Portable float maps: a text header, then raw floats from the bottom row up.
#include <fmt/core.h>

#include "image/formats/decoders.h"
#include "image/formats/encoders.h"

namespace isomarch {
namespace {

class PfmEncoder : public Encoder {
 public:
  PfmEncoder(OutputFile& file, int width, int height) : file_(file), height_(height) {
    const std::string header =
        fmt::format("PF\n{} {}\n{}\n", width, height, std::endian::native == std::endian::little ? "-1.0" : "1.0");
    file_.write(header);
    header_size_ = header.size();
  }

  void add(const Frame& band, int top) override {
    std::vector<float> row(3 * static_cast<size_t>(band.width));
    const size_t row_size = row.size() * sizeof(float);
    for (int y = 0; y < band.height; y++) {
      for (int x = 0; x < band.width; x++) {
        for (int channel = 0; channel < 3; channel++)
          row[3 * x + channel] = made_finite(band.color[channel][band.index(x, y)]);
      }
      file_.write_at(header_size_ + (height_ - 1 - top - y) * row_size, row.data(), row_size);
    }
  }

 private:
  OutputFile& file_;
  int height_;
  size_t header_size_;
};

}  // namespace

Image decode_pfm(const EncodedImage& file) {
  ByteReader header(file.contents);
  const bool is_grey = header.word() == "Pf";
  const auto width = header.number<int64_t>("its width");
  Image image = file.sized_image(width, header.number<int64_t>("its height"));
  // A negative scale means little-endian floats. Its magnitude only names a unit, so the samples are not scaled.
  const auto scale = header.number<double>("its scale");
  if (scale == 0 || !std::isfinite(scale)) throw InputError("its scale must be a number other than 0");
  const size_t size = image.pixel_count() * (is_grey ? 1 : 3) * sizeof(float);
  header.end_header(size);

  ByteReader data(header.take(size), scale < 0 ? std::endian::little : std::endian::big);
  Image::Floats& samples = allocate_samples<float>(image);
  for (int y = image.height - 1; y >= 0; y--) {
    for (int x = 0; x < image.width; x++) {
      float* pixel = &samples[image.index(x, y)];
      for (int channel = 0; channel < 3; channel++) {
        pixel[channel] = is_grey && channel > 0 ? pixel[0] : made_finite(std::bit_cast<float>(data.integer(4)));
      }
    }
  }
  return image;
}

std::unique_ptr<Encoder> make_pfm_encoder(OutputFile& file, int width, int height) {
  return std::make_unique<PfmEncoder>(file, width, height);
}

}  // namespace isomarch
