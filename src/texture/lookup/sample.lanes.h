// Looking a texture up at surface points, filtered over their footprints.
#pragma once

#include "math/vector.lanes.h"
#include "texture/texture.h"

ISOMARCH_LANES_BEGIN

// A point with its unit normal, and where the next pixel to the right and the next one down meet its tangent plane.
struct SurfacePoint {
  Vec3 position, dpdx, dpdy, normal;
};

// The pixel's own patch of the tangent plane. In perspective it is not the same size as the step to the next pixel,
// and reaches farther to one side. `lean` is how much more steeply the next ray to the right, and the next one down,
// meet the plane than this ray does, as a share.
HWY_INLINE SurfacePoint centred_on_pixel(const SurfacePoint& point, const Vec2& lean) {
  const Vec2 limited(clamp(lean.x, -0.7f, 0.7f), clamp(lean.y, -0.7f, 0.7f));
  const Vec3 dpdx = point.dpdx * (1.0f + limited.x);
  const Vec3 dpdy = point.dpdy * (1.0f + limited.y);
  // A face that runs along an edge of the pattern would speckle as rounding took it to either side, so it sinks a
  // little.
  const Float depth = 0.03f * sqrt(min(dot(dpdx, dpdx), dot(dpdy, dpdy)));
  return {point.position - (dpdx * limited.x + dpdy * limited.y) * 0.2f - point.normal * depth, dpdx, dpdy,
          point.normal};
}

struct Lookup {
  SurfacePoint object;  // in the frame of the node that carries the material
  SurfacePoint world;
  Float orbit;               // a fractal's orbit trap, in 0..1
  Mask active;               // the other lanes may hold anything, and their results are not used
  Float object_unit = 1.0f;  // along the normal, as a length in the world
  bool thorough = false;     // a closed-form pattern may take four times as long, for a quarter of the error
};

Vec3 sample(const Paint& paint, const Lookup& at);

// A colour counts as its luminance.
Float sample_number(const Paint& paint, const Lookup& at);

// The world's unit normal, had the surface moved out by amount x height. The amount is in the texture's space.
// The footprint must not be 0. To combine this with a normal map, put one's result in at.world.normal for the other.
Vec3 bumped_normal(const Paint& height, float amount, const Lookup& at);

// The world's unit normal under a tangent-space map: red is along u, and green toward the top of the image.
Vec3 mapped_normal(const Paint& normal_map, const Lookup& at);

// What lies in a unit direction, given how that changes to the next pixel right and down. A flat texture is
// equirectangular, with its middle toward -z; a solid one is taken on the unit sphere.
Vec3 sample_background(const Paint& paint, const Vec3& direction, const Vec3& ddx, const Vec3& ddy, Mask active);

ISOMARCH_LANES_END
