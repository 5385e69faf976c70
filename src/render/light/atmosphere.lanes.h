// Looks up an atmosphere's sky.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/atmosphere.h"

ISOMARCH_LANES_BEGIN

// The light of the air alone. Below the horizon it is the horizon's.
Vec3 airlight(const SkyView& sky, const Vec3& direction);

// The same, but below the horizon it fades into a plain ground.
Vec3 atmosphere_color(const SkyView& sky, const Vec3& direction);

// The sun's disc, filtered over a pixel that spans the angle `pixel`.
Vec3 sun_disc(const SkyView& sky, const Vec3& direction, Float pixel);

ISOMARCH_LANES_END
