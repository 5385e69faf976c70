// Reading pictures: PNG, JPEG, BMP, TGA, PNM, HDR, EXR and PFM, told apart by their contents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "image/image.h"
#include "io/limits.h"

namespace isomarch {

// The picture comes upright, whatever its EXIF orientation. Gamma values and colour profiles are ignored.
// Throws InputError, naming the file and the cause. A side past `largest_side`, or more pixels than
// limits::kPicturePixels, is refused before anything is decoded.
Image read_image(const std::filesystem::path& file, int largest_side = limits::kTextureSide);

// The same for a file's contents. The error gives the cause alone.
Image decode_image(std::span<const uint8_t> contents, int largest_side = limits::kTextureSide);

}  // namespace isomarch
