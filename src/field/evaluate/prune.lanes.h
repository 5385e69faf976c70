// Pruning: from a tape to the shorter one that a packet of rays needs.
//
// Each ray comes with a radius that grows along it. On the ray, the pruned field equals the whole one wherever that
// is within the radius of 0, and is beyond the radius, on the same side, everywhere else. A marcher that uses larger
// values only to skip ahead (render/lattice.lanes.h) therefore finds the same hits and shadows with either.
#pragma once

#include <span>
#include <vector>

#include "field/compile/tape.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// The points within radius + slope x t of origin + t x direction, for t from start to end.
struct Cones {
  const Points& origin;
  const Points& direction;  // of unit length
  const Floats& start;
  const Floats& end;
  const Floats& radius;
  const Floats& slope;
  LaneSet lanes;
};

enum class Grounds { left_out, included };

struct Pruned {
  std::span<const TapeEntry> parts;  // valid until the pruner's next call
  LaneSet lanes;                     // the cones that may come near a surface
  Floats enter, exit;                // for each of those, the stretch of t outside which it does not
};

// One thread's view of a tape.
class Pruner {
 public:
  // When not `enabled`, every result is the whole tape and every cone's whole length.
  Pruner(const Tape& tape, bool enabled);

  const Tape& tape() const { return tape_; }
  void prune(const Cones& cones, Grounds grounds, Pruned& out);
  // For balls: the parts that shape the field within `radius` of each point.
  std::span<const TapeEntry> prune(const Points& centre, const Floats& radius, LaneSet lanes);

  struct Candidate {
    int member;
    LaneSet lanes;
  };

 private:
  const Tape& tape_;
  bool enabled_;
  std::vector<TapeEntry> entries_;
  std::vector<Candidate> candidates_;
};

ISOMARCH_LANES_END
