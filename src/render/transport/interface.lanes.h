// The two sides of a face of glass. Where two glasses overlap, the later one has the overlap; where they meet, light
// passes straight from one to the other, and bends by the ratio of their indices.
#pragma once

#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// For the hits on glass, fills in `at.beyond`, and `at.medium` where they are met from within; and makes the material
// that of the interface between the two. `earlier` is the glass that a ray from within may come out into, or null.
void resolve_interfaces(Workspaces& spaces, const Tape* earlier, Interaction& at);

// The materials of the parts of a tape that are nearest to these points, which need not be on a surface. `radius` must
// reach those parts.
void find_materials_near(Workspace& work, const Points& position, const Floats& radius, const Surface& like,
                         LaneSet lanes, Surface& surface, MaterialParameters& material);

ISOMARCH_LANES_END
