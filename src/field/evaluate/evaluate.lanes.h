// Running a tape, whole or pruned, on a packet of points.
#pragma once

#include <span>

#include "field/compile/tape.h"
#include "field/query.lanes.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// The scene's field at a packet of points. Both values are negative inside a solid.
struct FieldSample {
  Floats distance;  // the best estimate of the distance to the surface: for hits, normals and shadows
  Floats step;      // a safe step for sphere tracing: it is 1-Lipschitz, so no surface is nearer
  // The lanes whose nearest part has Zero::unknown, and Zero::rough.
  LaneSet unknown, rough;
};

// Evaluates the hard union of a list of parts. If `within` is given, the costly refinement of a distance
// (refine.lanes.h) is done only where the size of the safe step is less than `within`.
// If the query has `ghosts`, the distance leaves them out, and the step passes through them.
void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within = nullptr);

// The least of the parts' own fields. It is cheaper and smoother than the distance, and has the same surface.
void evaluate_field(std::span<const TapeEntry> parts, const Query& query, Floats& out);

// One subtree's field, at points in its frame.
void evaluate_node(const TapeEntry* node, const Query& query, Floats& out);

// The same for some of the query's lanes alone, which is quicker if they are few. The other lanes of `out` are lost.
void evaluate_lanes(const TapeEntry* node, const Query& query, LaneSet lanes, Floats& out);

// Whether the node is a plain primitive, for which lower_by_leaf serves.
HWY_INLINE bool is_plain_leaf(const Instruction& node) {
  return node.opcode < kCsgOpcode && !node.costly && !node.fenced && node.precise_map == nullptr &&
         node.shortfall == 1 && node.per_lipschitz == 1;
}

// Lowers `least` to such a node's field, in those lanes alone.
void lower_by_leaf(const TapeEntry* node, const Query& query, LaneSet lanes, Floats& least);

// The node's own formula, even if the query asks for a safe step.
void evaluate_formula(const TapeEntry* node, const Query& query, Floats& out);

// Gives the query's points in the node's local space.
void to_local(const Instruction& node, const Query& query, Query& local);

#ifndef ISOMARCH_PRECISE
namespace precise {
// The same function, as it is compiled for lanes of doubles. The node must have Instruction::precise_map.
void evaluate_node(const TapeEntry* node, const QueryOf<double>& query, PacketOf<double>& out);
}  // namespace precise
#endif

ISOMARCH_LANES_END
