// A tape's field at any number of points, for callers that have no packets.
#pragma once

#include <span>
#include <vector>

#include "field/compile/tape.h"
#include "math/isa.h"

namespace isomarch {

// See Reading in evaluate.lanes.h.
struct Measurement {
  float distance;
  float step;
  float field;  // the least of the parts' own values
};

ISOMARCH_KERNEL(std::vector<Measurement> measure(const Tape& tape, std::span<const vec3> points, float width))

// `points` are in the tape's coordinates, and `width` is the footprint's.
inline std::vector<Measurement> measure(Isa isa, const Tape& tape, std::span<const vec3> points, float width = 0) {
  return ISOMARCH_DISPATCH(isa, measure)(tape, points, width);
}

}  // namespace isomarch
