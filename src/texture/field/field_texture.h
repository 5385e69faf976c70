// A field texture gives a number at every point of space, for displacement, terrain and clouds. Unlike a look-up on a
// surface it is continuous, and it comes with its range and a Lipschitz bound (a bound on its slope).
// field_texture.lanes.h looks it up.
#pragma once

#include <functional>
#include <vector>

#include "math/affine.h"
#include "texture/field/field_graph.h"
#include "texture/texture.h"

namespace isomarch {

struct FieldTexture {
  Paint paint;
  // The approximate radius of the shape. A projection that is neither planar nor solid uses the direction from the
  // origin to the point, so it has no single value on its axis. To stay continuous, the texture fades to a constant
  // inside the "core", whose radius is kFieldCore times this one.
  float radius = 1;
  Affine world_from_object;  // for textures with `space: world`
  // This follows from the members above, so they must not change afterward.
  std::vector<FieldNode> graph = compile_field_graph(paint, radius, world_from_object);
};

struct FieldBounds {
  double least = 0, greatest = 0;
  double lipschitz = 0;
};

// Returns bounds that hold for any fixed filter width of at least `least_width`. A wider filter drops octaves, and so
// has a lower Lipschitz bound. For an External pattern the bounds are only estimates, and the range of `height` is
// unbounded. Throws InputError for measures that only a surface has (orbit, slope), and for pixelate and blur.
FieldBounds field_bounds(const FieldTexture& field, double least_width = 0);

// The Lipschitz bound, if each texture that `field` is made of is only `share_of` it as steep as can be proved.
double lipschitz_with_shares(const FieldTexture& field, const std::function<double(const Texture&)>& share_of);

inline constexpr float kFieldCore = 0.2f;
// Sharp edges are spread over at least this fraction of a pattern's cell, or of a ramp's input. Edges between texels
// are spread over 4 times this fraction of a texel.
inline constexpr float kLeastFieldWidth = 1 / 16.0f;
// A pattern wrapped around an axis may not meet its own start. Its end is cross-faded into its start over this fraction
// of a turn.
inline constexpr float kFieldSeam = 0.05f;
// Interpolating between the texels of a mipmap level blurs over two of them, so an image is filtered over this share of
// the width.
inline constexpr float kImageWidthShare = 0.5f;

}  // namespace isomarch
