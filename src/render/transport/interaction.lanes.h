// A packet of rays, what they travel through, and what they hit. Both integrators pass light along these.
#pragma once

#include <optional>

#include "render/material/material.lanes.h"

ISOMARCH_LANES_BEGIN

// The glass that each ray of a packet is in, or that lies on one side of its hit. Air is glass of index 1 that neither
// tints nor absorbs.
struct Substance {
  Floats part;  // see Subsets::number_of; -1 for air
  Floats ior;
  Points color;       // the tint of two of its faces
  Points absorption;  // for each unit of length

  HWY_INLINE void make_air(int i) {
    store(-1.0f, part, i);
    store(1.0f, ior, i);
    store(vec3(1), color, i);
    store(vec3(0), absorption, i);
  }
  HWY_INLINE void take(Mask which, const Substance& other, int i) {
    store(select(which, load(other.part, i), load(part, i)), part, i);
    store(select(which, load(other.ior, i), load(ior, i)), ior, i);
    store(select(which, load(other.color, i), load(color, i)), color, i);
    store(select(which, load(other.absorption, i), load(absorption, i)), absorption, i);
  }
};

// What each ray travels through. spawn_rays works it out from the surface that the ray leaves.
struct Medium : Substance {
  static constexpr float kUnknown = 0;  // the ray is the camera's, or is reflected by the inner face of a solid
  static constexpr float kOpenAir = 1;
  static constexpr float kGlass = 2;

  LaneSet lanes_in(float wanted, LaneSet among) const {
    LaneSet found = 0;
    for (const int i : vectors_in(among)) found |= lanes_of(load(kind, i) == wanted, i);
    return found & among;
  }

  Floats kind;      // one of the above
  Floats diffused;  // 1 if the ray has just left a diffuse surface, and so meets what casts shadows; else 0
};

struct Interaction {
  Rays rays;
  Medium medium;
  LaneSet blurred = 0;         // see Surface::blurred
  bool finds_grazing = false;  // whether Hits::grazing is wanted; only for the camera's rays
  float lens_spacing = 0;      // between the samples on the lens, where a camera has several

  // The rest is filled in by trace.lanes.h.
  Workspace* work = nullptr;  // of the tape that the hits are on
  LaneSet immersed = 0;       // the rays that have travelled through glass to their hits
  Hits hits;
  Surface surface;  // these two hold nothing when no ray hit
  // At a face of glass, its index is relative to what is on the other side, and its colour includes that side's tint.
  MaterialParameters material;
  Substance beyond;  // what a ray through the surface enters; only in the lanes that hit glass
  // Set if the hits are not on a surface, but are a path's collisions in a cloud or in fog: that medium's
  // Henyey-Greenstein g.
  std::optional<float> anisotropy;
};

ISOMARCH_LANES_END
