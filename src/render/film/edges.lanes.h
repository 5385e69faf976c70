// Which pixels need more than one sample. The footprint has filtered textures and shadows; this finds what it cannot:
// silhouettes, creases, changes of material, features thin enough to slip between rays, and glitter: highlights and
// reflections that change within a pixel.
#pragma once

#include <algorithm>

#include "math/lanes.h"
#include "render/film/tile.h"

ISOMARCH_LANES_BEGIN

// The strengths of a pixel in strong glitter, and of one that holds a feature thinner than itself. No edge is as
// strong.
inline constexpr float kGlittering = 10;
inline constexpr float kThinFeature = 20;

// Estimates the error of the single sample in each of a vector of pixels, along the row from (x, y). The error is a
// fraction of the range from black to white on a screen, and 0 where there is no edge. The tile's border must be filled
// in.
Float edge_strength(const Tile& tile, int x, int y);

// The part of that which is due to glitter. Where it is strong, it is kGlittering.
Float glitter_strength(const Tile& tile, int x, int y);

// Sums over the samples of one pixel.
struct GlitterSum {
  double light = 0, squares = 0, glitter = 0;

  void add(const vec3& color, float sample_glitter) {
    const double brightest = std::max({color.x, color.y, color.z});
    light += brightest;
    squares += brightest * brightest;
    glitter += sample_glitter;
  }
};

// Whether a pixel's samples differ so much that it needs more. Neighbours' contrast tells how many an outline needs,
// which has only two sides, but not how bright the glints within a pixel are.
bool still_glitters(const GlitterSum& sum, int samples);

ISOMARCH_LANES_END
