// An `area` lamp under the `direct` integrator. Its light is integrated in closed form, and then multiplied by an
// estimate of its visibility from a fixed grid of soft shadow rays.
#pragma once

#include "render/integrator/direct_lighting.lanes.h"

ISOMARCH_LANES_BEGIN

// Adds the lamp's diffuse light in the `matte` lanes, and its highlight in the `glossy` ones.
void add_rectangle(Workspaces& spaces, const Lamp& lamp, const Interaction& at, const Bsdf* bsdf, LaneSet matte,
                   LaneSet glossy, Lighting& lighting);

ISOMARCH_LANES_END
