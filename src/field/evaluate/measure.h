// A tape's field at any number of points, for callers that have no packets.
#pragma once

#include <span>
#include <vector>

#include "field/compile/tape.h"
#include "math/isa.h"

namespace isomarch {

// `distance` and `step` are as in FieldSample (evaluate.lanes.h).
struct Measurement {
  float distance;
  float step;
  float field;  // the minimum of the parts' raw fields
};

ISOMARCH_KERNEL(std::vector<Measurement> measure(const Tape& tape, std::span<const vec3> points, float width))

// The distance from a point to the surface of one part, whether the point is outside it or inside.
ISOMARCH_KERNEL(float distance_to_part(const TapeEntry* part, const vec3& point))

// `points` are in the tape's coordinates, and `width` is the footprint's.
inline std::vector<Measurement> measure(Isa isa, const Tape& tape, std::span<const vec3> points, float width = 0) {
  return ISOMARCH_DISPATCH(isa, measure)(tape, points, width);
}

}  // namespace isomarch
