// Looks up an atmosphere's sky.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/atmosphere.h"

ISOMARCH_LANES_BEGIN

// What distant things fade to. Below the horizon it is the horizon's colour. It lacks the aureole around the sun, which
// would show through them.
Vec3 airlight(const SkyView& sky, const Vec3& direction);

// The sky without the sun's disc. Below the horizon it fades into a plain ground.
Vec3 atmosphere_color(const SkyView& sky, const Vec3& direction);

// The sun's disc, filtered over a pixel that spans the angle `pixel`.
Vec3 sun_disc(const SkyView& sky, const Vec3& direction, Float pixel);

ISOMARCH_LANES_END
