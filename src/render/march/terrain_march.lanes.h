// Finds hits and normals on a top-level terrain.
//
// Over a height field, a ray need not stay within empty spheres as in sphere tracing. Between two sampled points, the
// ground rises above the chord by no more than a known amount, the bulge. So the ray can step several times as far as
// the Lipschitz bound allows, and it is done as soon as it has climbed above the highest peak.
#pragma once

#include "field/query.h"
#include "render/march/march.lanes.h"
#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN

// Shortens each ray to where it meets the terrain, and notes the rays that start below it.
void meet_terrain(Workspace& work, const Ground& ground, const Rays& rays, Hits& hits);

// A ray, described relative to the plane that touches the highest possible peak.
struct Course {
  Float height;      // of its origin
  Float climb, run;  // its direction, up and across

  HWY_INLINE Course(const Ground& ground, const Vec3& origin, const Vec3& direction)
      : height(dot(ground.normal, origin) + ground.offset),
        climb(dot(ground.normal, direction)),
        run(other_leg(climb)) {}
};

// By central differences of the height, `spacing` to each side. Only the query's wanted lanes are written.
void find_terrain_gradient(const TapeEntry* terrain, const Query& query, const Floats& spacing, Points& gradient);

ISOMARCH_LANES_END
