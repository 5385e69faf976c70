// Looking a texture up at surface points, filtered over their footprints.
#pragma once

#include "math/vector.lanes.h"
#include "texture/lookup/lost_relief.h"
#include "texture/lookup/surface_point.lanes.h"
#include "texture/texture.h"

ISOMARCH_LANES_BEGIN

// Corrects a footprint for perspective. The patch of the tangent plane that a pixel covers is not the same size as the
// step to the next pixel, and it reaches farther to one side. `lean` says by what fraction the next ray to the right
// (x) and the next one down (y) meet the plane more steeply than this ray does.
HWY_INLINE SurfacePoint centred_on_pixel(const SurfacePoint& point, const Vec2& lean) {
  const Vec2 limited(clamp(lean.x, -0.7f, 0.7f), clamp(lean.y, -0.7f, 0.7f));
  const Vec3 dpdx = point.dpdx * (1.0f + limited.x);
  const Vec3 dpdy = point.dpdy * (1.0f + limited.y);
  // Move the point slightly below the surface. Otherwise a face that coincides with an edge of the pattern would
  // speckle, as rounding put its points on either side.
  const Float depth = 0.03f * sqrt(min(dot(dpdx, dpdx), dot(dpdy, dpdy)));
  return {point.position - (dpdx * limited.x + dpdy * limited.y) * 0.2f - point.normal * depth, dpdx, dpdy,
          point.normal};
}

struct Lookup {
  SurfacePoint object;  // in the frame of the node that carries the material
  SurfacePoint world;
  Float orbit;               // a fractal's orbit trap, in 0..1
  Mask active;               // the other lanes may hold anything, and their results are not used
  Float object_unit = 1.0f;  // the world length of one object-space unit along the normal
  uint32_t blurred = 0;      // a bit for each lane that is averaged with many others, and so needs no supersampling
  bool thorough = false;     // a closed-form pattern may take four times as long, for a quarter of the error
};

Vec3 sample(const Paint& paint, const Lookup& at);

// A colour counts as its luminance.
Float sample_number(const Paint& paint, const Lookup& at);

// Applies a bump map: returns the world-space unit normal that the surface would have if it were displaced by amount x
// height. The amount is in the texture's space, and the footprint must not be 0. To combine a bump map with a normal
// map, put the result of one in at.world.normal before calling the other.
Vec3 bumped_normal(const Paint& height, float amount, const Lookup& at);

// Applies a tangent-space normal map, and returns the world-space unit normal. Red points along u, and green toward the
// top of the image.
Vec3 mapped_normal(const Paint& normal_map, const Lookup& at);

// Each returns the relief that the filter has taken out of one of those two, as an amount to add to GGX's alpha
// squared.
Float lost_bump_relief(const ReliefTables& tables, const Paint& height, float amount, const Lookup& at);
Float lost_mapped_relief(const ReliefTables& tables, const Paint& normal_map, const Lookup& at);

// Samples the background in a unit direction, whose screen-space derivatives are ddx and ddy. A 2D texture is
// equirectangular, with its middle toward -z. A solid texture is sampled on the unit sphere.
Vec3 sample_background(const Paint& paint, const Vec3& direction, const Vec3& ddx, const Vec3& ddy, Mask active);

ISOMARCH_LANES_END
