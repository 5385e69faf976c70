// Hits, normals and shadows on a top-level terrain.
//
// Over a height field a ray need not keep to balls of empty space. Between two points that it has read, the ground
// stays within a known bulge of the chord, so it can step several times as far as the Lipschitz bound would let it,
// and it is done as soon as it has climbed above the highest peak.
#pragma once

#include "field/query.h"
#include "render/march.lanes.h"
#include "render/penumbra.lanes.h"

ISOMARCH_LANES_BEGIN

// Shortens each ray to where it meets the terrain, and notes the rays that start below it.
void meet_terrain(Workspace& work, const Ground& ground, const Rays& rays, Hits& hits);

// Lowers `least` to the least clearance over the terrain, along each ray as far as its `length`.
void clear_terrain(Workspace& work, const Ground& ground, const Penumbra& penumbra, const Points& direction,
                   const Floats& length, LaneSet lanes, Floats& least);

// By central differences of the height, `spacing` to each side. Only the query's wanted lanes are written.
void find_terrain_gradient(const Step* terrain, const Query& query, const Floats& spacing, Points& gradient);

ISOMARCH_LANES_END
