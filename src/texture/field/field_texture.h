// A texture as a number at every point of space, for displacement, terrain and clouds. Unlike a look-up on a surface
// it is continuous, and it comes with its range and a bound on its slope. field_texture.lanes.h looks it up.
#pragma once

#include "math/affine.h"
#include "texture/texture.h"

namespace isomarch {

struct FieldTexture {
  Paint paint;
  // About the radius of the shape. A projection that is not planar or solid looks from the origin toward the point,
  // and has no one value on its axis; within kFieldCore of this radius it fades to a constant.
  float radius = 1;
  Affine world_from_object;  // for textures with `space: world`
};

struct FieldBounds {
  double least = 0, greatest = 0;
  double lipschitz = 0;
};

// They hold for any one filter width of at least `least_width`; a wider filter drops octaves, and so has a lower
// Lipschitz bound. They are estimates for an External pattern. The range of `height` is endless.
// Throws InputError for what only a surface has (orbit, slope) and for pixelate and blur.
FieldBounds field_bounds(const FieldTexture& field, double least_width = 0);

inline constexpr float kFieldCore = 0.2f;
// Sharp edges are spread over at least this share of a cell, or of a ramp's input; between texels, over 4 times that.
inline constexpr float kLeastFieldWidth = 1 / 16.0f;
// The share of a turn over which a pattern that does not close up passes from its end to its start.
inline constexpr float kFieldSeam = 0.05f;

}  // namespace isomarch
