// The formats that a PictureWriter writes. Each encoder throws OutputError, and its file must outlive it.
#pragma once

#include <memory>

#include "image/frame.h"
#include "io/output_file.h"
#include "math/isa.h"

namespace isomarch {

class Encoder {
 public:
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  virtual ~Encoder() = default;

  // Bands come in order; `top` is the picture's row at which this one starts.
  virtual void add(const Frame& band, int top) = 0;
  virtual void finish() {}
};

inline constexpr int kLargestJpegSide = 65500;  // libjpeg's JPEG_MAX_DIMENSION

std::unique_ptr<Encoder> make_jpeg_encoder(OutputFile& file, int width, int height, Tonemap tonemap, Isa isa);
std::unique_ptr<Encoder> make_bmp_encoder(OutputFile& file, int height, Tonemap tonemap, Isa isa);
std::unique_ptr<Encoder> make_tga_encoder(OutputFile& file, int height, Tonemap tonemap, Isa isa);
std::unique_ptr<Encoder> make_exr_encoder(OutputFile& file, int width, int height);
std::unique_ptr<Encoder> make_hdr_encoder(OutputFile& file, int width, int height);
std::unique_ptr<Encoder> make_pfm_encoder(OutputFile& file, int width, int height);

}  // namespace isomarch
