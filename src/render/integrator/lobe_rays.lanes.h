// How the `direct` integrator blurs a reflection or a refraction: by several rays in a fixed pattern over the lobe, as
// in distributed ray tracing (Cook et al. 1984). The pattern and its size change smoothly from one pixel to the next,
// so there is no noise.
#pragma once

#include "render/camera/camera.lanes.h"
#include "render/transport/spawn.lanes.h"

ISOMARCH_LANES_BEGIN

// A ray's place among all those that stand for its pixel at the same depth. They share the work of covering a lobe.
struct Siblings {
  Siblings() { fill(count, 1); }

  Floats index{};
  Floats count;
  float samples = 1;  // of the pixel, from the camera
  // Whether rays are also spent where the normal turns within the footprint. Only the camera's hits deserve that, and
  // not if their pixels will get more samples for it.
  bool resolve_turns = false;
  // Whether the film completes wide lobes from the neighbouring pixels (shared_lobes.h), and the pixel's place among
  // those, from 0 to 8.
  bool interleaved = false;
  Floats place{};
};

// Numbers the samples of each pixel from left to right, so that a lone one at the centre is 0.
void number_samples(const FilmPoints& film, Siblings& siblings);

// The index of a hit's ray of that `number`, among the rays of all the hit's siblings.
HWY_INLINE Float index_of_ray(const Siblings& siblings, int number, int i) {
  return fma(round(load(siblings.count, i)), static_cast<float>(number), load(siblings.index, i));
}

// How one vector of lobes is covered.
struct LobePlan {
  Float rays;        // from each hit, at least 1; a fraction is the weight of the last ray
  Float in_pixel;    // the rays over which the lobe is spread, with the siblings'; 1 if each stays on its axis
  Float parts;       // into which the blur splits the light, whatever the number of samples
  Float prominence;  // 0 for a lobe that is too faint to deserve more than one ray, rising to 1
  Float shared;      // how much the pixel leans on its neighbours, from 0 to 1
  Float alpha;       // of a reflection as wide as this lobe
};

struct LobeRay {
  DifferentialVector outgoing;
  Mask through;
  Float weight;  // relative to the others from the same hit
};

// `importance` is the lobe's share of the pixel.
LobePlan plan_lobe(const Interaction& at, const Bsdf& bsdf, const Siblings& siblings, Float importance, bool through,
                   int i);

// Returns the ray of that `number`, from 0 to below plan.rays.
LobeRay aim_lobe_ray(const Interaction& at, const Bsdf& bsdf, const Siblings& siblings, const LobePlan& plan,
                     int number, bool through, int i);

// How much the shading normal varies within the footprint, in radians.
HWY_INLINE Float unevenness(const Interaction& at, const Bsdf& bsdf, int i) {
  return length(Vec2(length(load(bsdf.dndx, i)), length(load(bsdf.dndy, i)))) +
         sqrt(load(at.material.gloss.lost_relief, i));
}

ISOMARCH_LANES_END
