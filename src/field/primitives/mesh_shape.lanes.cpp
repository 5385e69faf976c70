#include "field/primitives/primitives.lanes.h"
#include "field/triangles/distance/solid.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const MeshShape& mesh, const Query& query, Floats& out) {
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, out, i);
  const LaneSet wanted = query.wanted & first_of_packet(query.size);
  measure_solid(*mesh.solid, query.position, query.width, wanted, mesh.exact_within, out);
}

ISOMARCH_LANES_END
