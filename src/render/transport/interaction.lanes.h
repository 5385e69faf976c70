// A packet of rays, what they travel through, and what they hit. Both integrators pass light along these.
#pragma once

#include "render/material/material.lanes.h"

ISOMARCH_LANES_BEGIN

// What each ray travels through. spawn_rays works it out from the surface that the ray leaves.
struct Medium {
  static constexpr float kUnknown = 0;  // the ray is the camera's, or is reflected by the inner face of a solid
  static constexpr float kOpenAir = 1;
  static constexpr float kGlass = 2;

  LaneSet lanes_in(float wanted, LaneSet among) const {
    LaneSet found = 0;
    for (const int i : vectors_in(among)) found |= lanes_of(load(kind, i) == wanted, i);
    return found & among;
  }

  Floats kind;        // one of the above
  Points absorption;  // of the glass, for each unit of length
};

struct Interaction {
  Rays rays;
  Medium medium;
  float lens_spacing = 0;  // between the samples on the lens, where a camera has several

  // The rest is filled in by trace.lanes.h.
  Workspace* work = nullptr;  // of the tape that the hits are on
  LaneSet immersed = 0;       // the rays that have travelled through glass to their hits
  Hits hits;
  Surface surface;  // these two hold nothing when no ray hit
  MaterialParameters material;
};

ISOMARCH_LANES_END
