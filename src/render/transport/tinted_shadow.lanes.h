// Shadows without noise, in which glass passes light. The light goes straight through the glass: it is tinted, absorbed
// and partly reflected, but not focused.
#pragma once

#include "render/shadow/soft_shadow.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// Shares of a lamp's light.
struct Shadows {
  Floats past_solids;   // what opaque solids and clouds leave
  Floats into_glass;    // the part of that which meets glass
  Points out_of_glass;  // what the glass leaves of that part

  HWY_INLINE Vec3 visibility(int i) const {
    return Vec3(load(past_solids, i) - load(into_glass, i)) + load(out_of_glass, i);
  }
};

// Only the rays' lanes of `out` mean anything.
void find_shadows(Workspaces& spaces, const Occluders& occluders, const Interaction& at, const ShadowRays& rays,
                  Shadows& out);

ISOMARCH_LANES_END
