// The constants that the noise functions (noise.lanes.cpp) share with their bounds (texture/field/field_bounds.cpp).
#pragma once

#include <cmath>

#include "texture/pattern/patterns.h"

namespace isomarch {

// The statistics of one octave of a noise, whose values lie roughly in 0..1. `steepest` is a bound on its slope.
struct Basis {
  float mean;
  float steepest;
  float fineness;  // how much finer its features are than those of the smooth noise
};

// The smooth noise is 0.5 plus half of a gradient noise with gradients (+-1, +-1, +-1) and quintic interpolation. It is
// steepest along an axis, in the middle of a cell whose gradients all agree, where its slope is (15/8 x 3 - 1) / 2.
inline constexpr Basis kSmoothBasis{0.5f, 2.3125f, 1};
inline constexpr float kVoronoiEdgeGain = 2.5f;
// A cell's value spreads at least this far into its neighbours when a field must be continuous.
inline constexpr float kLeastCellBlend = 0.25f;

// The means are measured values, and the tests check them against the noise functions.
constexpr Basis basis_of(Noise::Kind kind) {
  switch (kind) {
    case Noise::Kind::ridged: return {0.573f, 4 * kSmoothBasis.steepest, 1.6f};
    case Noise::Kind::voronoi_distance: return {0.518f, 1, 1.2f};
    case Noise::Kind::voronoi_edges: return {0.457f, 2 * kVoronoiEdgeGain, 2};
    case Noise::Kind::voronoi_cells: return {0.5f, 2 / kLeastCellBlend, 1};
    default: return kSmoothBasis;
  }
}

// Returns the amplitude of the first octave, which normalises the sum. Smooth octaves are scaled so that their sum
// keeps most of the contrast of a single octave; that sum can leave 0..1, and is clamped.
inline float first_amplitude(const Noise& noise) {
  float sum = 0;
  float squares = 0;
  float amplitude = 1;
  for (int octave = 0; octave < noise.octaves; octave++, amplitude *= noise.gain) {
    sum += amplitude;
    squares += amplitude * amplitude;
  }
  return noise.kind == Noise::Kind::smooth || noise.figured() ? 1 / (0.75f * std::sqrt(squares) + 0.25f * sum)
                                                              : 1 / sum;
}

// An octave has faded out completely once the filter is this many of its features wide. Below that width, a smoothstep
// approximates the attenuation of a box filter.
inline constexpr float kFadedWidth = 3.2f;

inline constexpr float kMarbleVeins = 1.1f;  // veins per unit of length
inline constexpr float kMarbleTurbulence = 1.7f;
inline constexpr float kWoodRings = 9;
inline constexpr float kWoodTurbulence = 3.2f;  // in rings
inline constexpr float kWoodFibres = 55;

}  // namespace isomarch
