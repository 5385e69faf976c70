// Looks up the prefiltered sky, and importance-samples the sky's distribution.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/sky.h"

ISOMARCH_LANES_BEGIN

// What a white diffuse surface with this normal shows under the open sky.
Vec3 sky_irradiance(const PrefilteredSky& sky, const Vec3& normal);

// The sky about a direction, through a lobe of at least PrefilteredSky::kSharpestAlpha.
Vec3 prefiltered_sky(const PrefilteredSky& sky, const Vec3& direction, Float alpha);

// The share of the prefiltered sky in what a ray with this alpha sees. The rest is the background itself.
HWY_INLINE Float prefiltered_share(Float alpha) {
  return smoothstep(0.25f * PrefilteredSky::kSharpestAlpha, PrefilteredSky::kSharpestAlpha, alpha);
}

struct SkySample {
  Vec3 direction, color;
  Float pdf;  // over solid angle
};

SkySample sample_sky(const SkyDistribution& sky, const Vec2& random);
// Returns the colour and pdf that sample_sky would give for this direction.
SkySample sky_sample_toward(const SkyDistribution& sky, const Vec3& direction);

ISOMARCH_LANES_END
