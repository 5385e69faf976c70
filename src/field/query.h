// The points at which a field is evaluated.
#pragma once

#include "math/packet.h"

namespace isomarch {

// The field of an empty scene.
inline constexpr float kNothing = 1e18f;

// A ghost is a place where a field is small although no surface is near. The usual one is the opening of a hole whose
// cutter ends flush: the field max(a, -b) touches 0 there, and has no solid on either side. A node that can tell that
// its value is a ghost reports it here.
struct Ghosts {
  LaneSet lanes = 0;     // where some node has reported one
  bool removed = false;  // asks such a node to give kNothing, with the right sign, in place of its value
};

template <typename Number>
struct QueryOf {
  PointsOf<Number> position;
  PacketOf<Number> width;  // the width of the pixel's footprint; finer detail may be left out
  int size;                // how many lanes to compute, starting at lane 0; a multiple of the SIMD width
  LaneSet wanted;          // the lanes whose results will be read; a costly node need not finish the others
  // Asks the nodes that distort space for their best estimate of the distance, in place of their field.
  bool refined = false;
  Ghosts* ghosts = nullptr;  // without it, ghosts are taken for surfaces, as the field is written
  // Asks for a safe step in place of the field; see evaluate/safe_step.lanes.h.
  bool safe = false;
  // For the whole scene's distance: a part whose Bounds::shortfall is at most this gives its field, unrefined.
  float tolerated_shortfall = 1;
  // If the points belong to the rays that the tape was pruned for: the vectors of those rays which the query holds,
  // side by side. Each part is then evaluated only for the rays that it was kept for.
  LaneSet homes = 0;
  // Those of the pruner's rays that the wanted points belong to. A node that was kept for none of them is skipped.
  LaneSet rays = kAllLanes;
};

using Query = QueryOf<float>;

}  // namespace isomarch
