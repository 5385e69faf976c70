// Shadows without noise, in which glass passes light. The light goes straight through the glass: it is tinted, absorbed
// and partly reflected, but not focused.
#pragma once

#include "render/shadow/soft_shadow.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// The share of each colour of the light that reaches the rays' lanes, past solids, glass and clouds.
void find_shadows(Workspaces& spaces, const Occluders& occluders, const Interaction& at, const ShadowRays& rays,
                  Points& visibility);

ISOMARCH_LANES_END
