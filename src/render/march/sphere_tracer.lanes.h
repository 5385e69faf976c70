// Sphere tracing (Hart 1996), which ends on the zero of the field itself. See "Surfaces" in docs/architecture.md.
//
// A ray takes only steps that the field proves to be empty, so it never passes through a wall, however thin. Once it
// is within its tolerance of a surface, it *probes*: it reads the field a little beyond where it expects to cross. If
// the sign has changed there, the ray has hit. If not, it marches on, past a near miss or through a flush opening.
#pragma once

#include "render/march/lattice.lanes.h"
#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

// Marches the rays along their pruned cones, and records those that hit. `side` is 1 outside the solids and -1 inside.
void sphere_trace(Workspace& work, const Rays& rays, const Cones& cones, const Pruned& pruned, float side, Hits& hits);

ISOMARCH_LANES_END
