// The modifiers' fields. Each has
//   evaluate(modifier, child, query, out)   its field, at points in its own frame.
// One that moves the point, and whose child can have materials, also has
//   carry_inward(modifier, child, patch)    surface points and footprints, from its own frame into its child's.
#pragma once

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "field/operators/modifiers.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Stretch& stretch, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Offset& offset, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Shell& shell, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Elongate& elongate, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Twist& twist, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Bend& bend, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Mirror& mirror, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Repeat& repeat, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Ring& ring, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Displace& displace, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Extrude& extrude, const TapeEntry* child, const Query& query, Floats& out);
void evaluate(const Revolve& revolve, const TapeEntry* child, const Query& query, Floats& out);

void carry_inward(const Stretch& stretch, const TapeEntry* child, Patch& patch);
void carry_inward(const Elongate& elongate, const TapeEntry* child, Patch& patch);
void carry_inward(const Twist& twist, const TapeEntry* child, Patch& patch);
void carry_inward(const Bend& bend, const TapeEntry* child, Patch& patch);
void carry_inward(const Mirror& mirror, const TapeEntry* child, Patch& patch);
void carry_inward(const Repeat& repeat, const TapeEntry* child, Patch& patch);
void carry_inward(const Ring& ring, const TapeEntry* child, Patch& patch);

// The child's field at move(p), for each of the query's points p.
template <typename Move>
HWY_INLINE void evaluate_moved(const TapeEntry* child, const Query& query, Floats& out, const Move& move) {
  Query moved = copy_of(query);
  for (int i = 0; i < query.size; i += kLanes) store(move(load(query.position, i)), moved.position, i);
  evaluate_node(child, moved, out);
}

// Undoes a counter-clockwise rotation about y, given the cosine and sine of its angle.
HWY_INLINE Vec3 turned_back_about_y(const Vec3& p, Float cosine, Float sine) {
  return {p.x * cosine - p.z * sine, p.y, p.x * sine + p.z * cosine};
}

ISOMARCH_LANES_END
