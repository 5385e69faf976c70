// The soft shadow of a sphere in closed form, with and without square roots, after Inigo Quilez.
#pragma once

#include "render/shadow/soft_shadow.lanes.h"

ISOMARCH_LANES_BEGIN

// Lowers `visibility` by the shadows of the compiled scene's shadow spheres.
void shade_by_spheres(std::span<const ShadowSphere> spheres, const Surface& surface, const ShadowRays& rays,
                      Floats& visibility);

ISOMARCH_LANES_END
