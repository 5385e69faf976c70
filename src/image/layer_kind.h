// The kinds of extra output layer (AOV) that a frame can carry besides its colour.
#pragma once

#include <array>
#include <span>
#include <string_view>

namespace isomarch {

enum class LayerKind { depth, normal, albedo, position, object, footprint, steps, motion };

struct LayerType {
  std::string_view name;
  LayerKind kind;
  std::array<std::string_view, 3> channels;  // the names of its planes in an EXR file
};

std::span<const LayerType> layer_types();

// Throws std::invalid_argument when there is no such layer.
const LayerType& layer_type(std::string_view name);

}  // namespace isomarch
