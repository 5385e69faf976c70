// Finding the flat faces that two children of a join have in one plane. A fillet that runs into such a plane is drawn
// straight on, and cut off there.
#pragma once

#include <vector>

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

// A child of a join. Times `sign`, its field is that of a member of a union: -1 stands for all that is outside it.
struct Operand {
  const TapeEntry* node;
  float sign;
};

struct FlushFace {
  real3 normal;  // out of the two primitives that have the face
  Real level;    // of the plane, along the normal
  Real depth;    // how far both reach behind it
  bool hollow;   // the operands are the outsides of those primitives
  LaneSet lanes;
};

// Each face has those of the lanes that are within `reach` of the boxes of both its primitives.
std::vector<FlushFace> find_flush_faces(const Operand& a, const Operand& b, const Points& position, LaneSet lanes,
                                        const Floats& reach, float widest_gap);

ISOMARCH_LANES_END
