// What a sample shows the denoiser: the albedo and the normal of the first surface that is not a mirror or clear glass.
#pragma once

#include <span>

#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

struct SampleGuide {
  vec3 albedo{1};        // tinted by the mirrors and glass on the way; for the background, its colour
  vec3 normal{0};        // 0 for the background
  bool settled = false;  // whether later bounces leave it as it is
};

// Updates the guide of each ray, guides[slots[lane]], with one more bounce. `light` is what the rays found there.
void update_guides(const Interaction& at, const Points& light, const Floats& slots, std::span<SampleGuide> guides);

ISOMARCH_LANES_END
