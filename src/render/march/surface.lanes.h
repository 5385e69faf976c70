// The surface at a packet's hits: positions, normals, footprints, and the parts that they are on.
#pragma once

#include "field/evaluate/material_weights.lanes.h"
#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

// Where a ray that leaves each hit starts, and the empty space around that place.
struct Departure {
  Points origin;  // on the side that the ray came from
  Floats height;  // of that above the surface
  Floats room;    // a ball of twice this radius is empty, about the point this much higher still
  Floats depth;   // how far beyond the hit a ray that passes through the surface starts

  // How far a ray from the origin is sure to be free, if this is the cosine between it and the normal.
  HWY_INLINE Float free_length(Float cosine, int i) const {
    return 0.85f * load(room, i) * (cosine + sqrt(fma(cosine, cosine, 3.0f)));
  }
};

struct Surface {
  Patch patch;            // in the tape's coordinates; the normal is on the ray's side
  PrunedTape parts;       // all that shapes the field near the hits
  Owners owners;          // among those parts
  Floats lean_x, lean_y;  // see centred_on_pixel
  Floats rounding;        // the field's error
  Floats spacing;         // of the samples that gave the normal
  Floats curvature;       // the mean curvature that those samples show; 0 beside a crease or on a thin wall
  Floats on_face;         // the share of the footprint's size that stays on the face that was hit
  Departure departure;
  LaneSet lanes;
  LaneSet inside;
  LaneSet rough;    // on a terrain or a fractal, whose normal is the average over the pixel
  LaneSet fractal;  // of those, the ones that are resolved to View::fineness
  // The hits of rays that are each one of many in a blur. Their textures and bumps are filtered with less care.
  LaneSet blurred = 0;
  LaneSet on_plane = 0;
  LaneSet narrowed;  // at a crease, a tight curve or a thin wall, where the spacing had to shrink
};

void find_surface(Workspace& work, const Rays& rays, const Hits& hits, LaneSet blurred, Surface& surface);

ISOMARCH_LANES_END
