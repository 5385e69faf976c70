// Reading the sky's maps.
#pragma once

#include "math/vector.lanes.h"
#include "render/sky.h"

ISOMARCH_LANES_BEGIN

// What a white diffuse surface with this normal shows under the open sky.
Vec3 diffuse_sky(const BlurredSky& sky, const Vec3& normal);

// The sky about a direction, through a lobe of at least BlurredSky::kSharpestAlpha.
Vec3 blurred_sky(const BlurredSky& sky, const Vec3& direction, Float alpha);

struct SkySample {
  Vec3 direction, color;
  Float density;  // over solid angle
};

SkySample draw_sky(const SkyDistribution& sky, const Vec2& random);
// What draw_sky would say of this direction.
SkySample sky_sample_toward(const SkyDistribution& sky, const Vec3& direction);

ISOMARCH_LANES_END
