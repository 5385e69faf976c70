// A packet of light paths between two bounces.
#pragma once

#include <array>

#include "math/packet.lanes.h"
#include "render/sampling/sobol.lanes.h"
#include "render/transport/spawn.lanes.h"

ISOMARCH_LANES_BEGIN

// Identifies each lane's pixel and sample. `key` and `sample` hold the bits of integers.
struct Sampler {
  Floats pixel;  // where its light is to be added
  Floats key;    // a hash of the pixel's place and the seed
  Floats sample;

  // Each `dimension` has a sequence of its own.
  HWY_INLINE Vec2 random(Int dimension, int i) const {
    return sobol_pair(hash(float_bits(load(key, i)), dimension), float_bits(load(sample, i)));
  }
};

// The BSDF lobes from which a ray can have been sampled.
inline constexpr float kFromDiffuse = 1;
inline constexpr float kFromReflection = 2;  // toward which lamps are sampled too
inline constexpr float kFromGlass = 3;       // through it, or off its inner face

struct Paths {
  Sampler sampler;
  Points throughput;
  Floats depth;      // the bounces so far
  Floats uncounted;  // those of them that do not count toward the limit
  Floats source;     // one of the above; 0 for the camera's rays
  Floats diffused;   // 1 from the first diffuse bounce on
  Floats alpha;      // of the last lobe; 1 for a diffuse one
  Floats roughest;   // the greatest so far
  Floats pdf;        // of sampling the ray's direction, per solid angle

  // For a RayQueue.
  auto columns() {
    const std::array all{
        &sampler.pixel, &sampler.key, &sampler.sample, &throughput.x, &throughput.y, &throughput.z, &depth,
        &uncounted,     &source,      &diffused,       &alpha,        &roughest,     &pdf};
    static_assert(all.size() * sizeof(Floats) == sizeof(Paths), "list every member");
    return all;
  }
};

// As spawn_rays, with the footprint of a ray from a `diffuse` lobe, or else from one of this GGX alpha.
HWY_INLINE void spawn_path_rays(const Interaction& from, const Bsdf& bsdf, const DifferentialVector& outgoing,
                                Mask through, Mask diffuse, Float alpha, Rays& rays, Medium& medium, int i) {
  // After a diffuse bounce, the texture footprint widens by the first angle, and the ray's spread, which sets how
  // finely geometry is resolved, is at least the second.
  constexpr float kDiffuseBlur = 0.02f;
  constexpr float kDiffuseSpread = 0.004f;
  spawn_rays(from, bsdf, outgoing, through, select(diffuse, kDiffuseBlur, min(0.2f * alpha, kDiffuseBlur)), rays,
             medium, i);
  store(max(load(rays.spread, i), select(diffuse, Float(kDiffuseSpread), 0.0f)), rays.spread, i);
  store(select(diffuse, Float(1.0f), 0.0f), medium.diffused, i);
}

ISOMARCH_LANES_END
