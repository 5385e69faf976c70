// Samples directions toward the glowing shapes. There must be some.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/emitters.h"

ISOMARCH_LANES_BEGIN

struct EmitterSample {
  Vec3 direction;
  Mask valid;  // a point that lies within the proxy that was picked gets no sample
};

// `choice` picks the proxy, and `random` the direction toward it.
EmitterSample sample_emitters(const Emitters& emitters, const Vec3& origin, Float choice, const Vec2& random);

// The pdf of that, over solid angle: the sum over all the proxies that the ray passes through.
Float emitters_pdf(const Emitters& emitters, const Vec3& origin, const Vec3& direction, Mask active);

ISOMARCH_LANES_END
