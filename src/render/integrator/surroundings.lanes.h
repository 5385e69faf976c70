// The light that a lobe is taken to see where no ray is traced for it: the sky out of doors, and the walls in a room.
#pragma once

#include "math/vector.lanes.h"
#include "render/scene/view.h"

ISOMARCH_LANES_BEGIN

// Returns `sky`, or what hides it. One packet of rays from the camera decides that for the whole view.
Vec3 sky_or_walls(const View& view, const Vec3& sky);

ISOMARCH_LANES_END
