// Reading the sky's maps.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/sky.h"

ISOMARCH_LANES_BEGIN

// What a white diffuse surface with this normal shows under the open sky.
Vec3 sky_irradiance(const PrefilteredSky& sky, const Vec3& normal);

// The sky about a direction, through a lobe of at least PrefilteredSky::kSharpestAlpha.
Vec3 prefiltered_sky(const PrefilteredSky& sky, const Vec3& direction, Float alpha);

struct SkySample {
  Vec3 direction, color;
  Float pdf;  // over solid angle
};

SkySample sample_sky(const SkyDistribution& sky, const Vec2& random);
// What sample_sky would say of this direction.
SkySample sky_sample_toward(const SkyDistribution& sky, const Vec3& direction);

ISOMARCH_LANES_END
