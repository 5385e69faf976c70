// The surface at a packet's hits: positions, normals, footprints, and the parts that they are on.
#pragma once

#include "field/evaluate/material_weights.lanes.h"
#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

struct Surface {
  Patch patch;            // in the tape's coordinates; the normal is on the ray's side
  PrunedTape parts;       // all that shapes the field near the hits
  Owners owners;          // among those parts
  Floats lean_x, lean_y;  // see centred_on_pixel
  LaneSet lanes;
  LaneSet inside;
};

// Fills in `surface` from the hits. On a rough part, the hit is moved back to where the march stopped (Hits::stop).
void find_surface(Workspace& work, const Rays& rays, Hits& hits, Surface& surface);

ISOMARCH_LANES_END
