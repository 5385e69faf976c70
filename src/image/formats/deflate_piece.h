// Pieces of one deflate stream (RFC 1951) that are compressed apart from each other, and then simply joined.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace isomarch {

std::string deflate_piece(std::span<const uint8_t> data);

// What follows the last piece: an empty final block.
inline constexpr std::string_view kDeflateEnd("\x03\x00", 2);

}  // namespace isomarch
