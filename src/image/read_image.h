// Reading pictures: PNG, JPEG, BMP, TGA, PNM, HDR, EXR and PFM, told apart by their contents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "image/image.h"

namespace isomarch {

// A picture that is read has at most as many pixels as a square of this side.
inline constexpr int kLargestImageSide = 16384;

// The picture comes upright, whatever its EXIF orientation. Gamma values and colour profiles are ignored.
// Throws InputError, naming the file and the cause.
Image read_image(const std::filesystem::path& file);

// The same for a file's contents. The error gives the cause alone.
Image decode_image(std::span<const uint8_t> contents);

}  // namespace isomarch
