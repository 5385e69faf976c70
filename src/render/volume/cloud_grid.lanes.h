// The light grid of a cloud: how much of a distant light is left at each node of a lattice that is aligned with it.
//
// The depth along a column of the lattice is a running sum, so a node costs one density sample, where a march from it
// would cost dozens. The lattice is fixed to the cloud, so its shading does not crawl when the camera moves. It is
// endless, and only the bricks that rays come to are made. Like a mipmap it has levels, each with cells twice as wide
// as the last; the footprint chooses among them, and they are blended.
#pragma once

#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

// Light that has been scattered many times fades with optical depth at this share of the beam's rate (Wrenninge et al.
// 2013). What is left of it is the "diffused" share. That varies gently, so it is what the grid interpolates.
inline constexpr float kDiffusedFading = 0.2f;
// A ray toward a light ends at this optical depth, where 2% of that is left.
inline constexpr float kDarkDepth = 20;

HWY_INLINE Float beam_share(Float diffused) { return square(square(diffused)) * diffused; }

// A sun, by its index among the view's lamps; or the zenith, whose index is the number of lamps.
struct DistantLight {
  int index;
  vec3 direction;
};

// Whether a lamp's rays are parallel, and cross all that can be seen.
inline bool has_grids(const View& view, const Lamp& lamp) {
  return lamp.distant && lamp.shadow_distance >= view.max_distance;
}

// About how wide the cells are where a pixel has this width.
Float grid_cell(const Workspace& work, const Cloud& cloud, Float width);
// How far apart the nodes are along the light, for cells of that width.
Float grid_spacing(const Cloud& cloud, Float cell);

enum class Blocker {
  cloud,   // the grid holds the diffused share that its own cloud leaves, for points that may lie anywhere
  solids,  // it holds the visibility past the solids, for points in the cloud
};

// Multiplies `share` by what a gridded cloud's grid holds at the points.
void shade_by_grid(Workspace& work, const Cloud& cloud, const DistantLight& light, Blocker blocker,
                   const Points& position, const Floats& width, LaneSet lanes, Floats& share);

ISOMARCH_LANES_END
