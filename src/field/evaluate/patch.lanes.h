// A packet of surface points with their footprints, and how it passes from one frame to another.
#pragma once

#include <algorithm>

#include "field/compile/tape.h"
#include "math/packet.lanes.h"
#include "texture/lookup/surface_point.lanes.h"

ISOMARCH_LANES_BEGIN

struct Patch {
  Points position, dpdx, dpdy, normal;
  Floats width;  // the width of a pixel at the point, measured across the ray
  Floats unit;   // the world-space length of one unit of this frame, along the normal
};

HWY_INLINE SurfacePoint load(const Patch& patch, int i) {
  return {load(patch.position, i), load(patch.dpdx, i), load(patch.dpdy, i), load(patch.normal, i)};
}

// Map is FrameMap or, on lanes of doubles, Affine.
template <typename Map>
HWY_INLINE Vec3 apply(const Map& map, const Vec3& p) {
  return fma(map.linear[0], p.x, fma(map.linear[1], p.y, fma(map.linear[2], p.z, map.offset)));
}

// Applies an affine map to a patch. `from` and `to` may be the same object.
inline void map_patch(const FrameMap& map, const Patch& from, Patch& to) {
  const dmat3 linear(map.linear);
  const double least = std::min({glm::length(linear[0]), glm::length(linear[1]), glm::length(linear[2])});
  const mat3 for_normals(glm::transpose(glm::inverse(linear)) * least);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const SurfacePoint point = load(from, i);
    store(apply(map, point.position), to.position, i);
    store(transform(map.linear, point.dpdx), to.dpdx, i);
    store(transform(map.linear, point.dpdy), to.dpdy, i);
    const Vec3 normal = transform(for_normals, point.normal);
    store(normalize(normal), to.normal, i);
    store(load(from.unit, i) * length(normal) * static_cast<float>(1 / least), to.unit, i);
    store(load(from.width, i) * static_cast<float>(least), to.width, i);
  }
}

// Applies a non-linear map to the SIMD vector of the patch that starts at lane i. `position` holds the mapped points,
// and push(v) multiplies v by the map's Jacobian there.
template <typename Push>
HWY_INLINE void warp_patch(Patch& patch, int i, const Vec3& position, const Push& push) {
  const SurfacePoint point = load(patch, i);
  const Vec3 x = push(vec3(1, 0, 0));
  const Vec3 y = push(vec3(0, 1, 0));
  const Vec3 z = push(vec3(0, 0, 1));
  const Vec3 normal = cross(y, z) * point.normal.x + cross(z, x) * point.normal.y + cross(x, y) * point.normal.z;
  store(position, patch.position, i);
  store(push(point.dpdx), patch.dpdx, i);
  store(push(point.dpdy), patch.dpdy, i);
  store(normalize(normal * dot(x, cross(y, z))), patch.normal, i);
}

ISOMARCH_LANES_END
