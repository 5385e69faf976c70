// What sampling tells of a field that promises nothing: where its surface is, and how far it may be trusted.
// The samples are the same on every run.
#pragma once

#include <cmath>
#include <functional>
#include <random>
#include <span>
#include <vector>

#include "math/box.h"

namespace isomarch {

// Gives a value, which may be NaN, for each point.
using SampledField = std::function<std::vector<float>(std::span<const vec3>)>;

struct SurfaceSample {
  vec3 position, normal;
};

// How far from the origin the surface is looked for, where there is no box.
inline constexpr float kSurveyReach = 1000;

// Lets points, scattered through the box or else at every scale around the origin, fall onto the surface.
std::vector<SurfaceSample> find_surface(const SampledField& field, const Box& within);

Box hull_of(std::span<const SurfaceSample> samples);

// A box around the solid, outside which the field is at least the distance to the box. It is endless when the
// samples leave any doubt.
Box enclose(const SampledField& field, std::span<const SurfaceSample> surface);

// By how much the field overstates the distance to its surface; at least 1.
//
// That is all that a step needs. The steepest gradient would not do: it is endless at the jumps of a repetition or
// a branch, and huge all over a fractal, and both are safe to march.
double estimate_lipschitz(const SampledField& field, std::span<const SurfaceSample> surface);

// Numbers that are the same with every standard library.
class SurveyRandom {
 public:
  float between(float low, float high) { return low + (high - low) * static_cast<float>(engine_() >> 8U) * 0x1p-24f; }
  // As likely in each octave as in any other.
  float scale(float low, float high) { return low * std::pow(high / low, between(0, 1)); }
  vec3 direction();

 private:
  std::mt19937 engine_;
};

}  // namespace isomarch
