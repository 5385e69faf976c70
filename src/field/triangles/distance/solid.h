// The solid that a mesh encloses, ready to be measured. "Meshes" in docs/architecture.md describes the method.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>

#include "field/triangles/distance/distance_grid.h"
#include "field/triangles/distance/distance_tree.h"
#include "math/box.h"
#include "math/isa.h"

namespace isomarch::triangles {

// But for `box`, it is all in unit coordinates (surface.h). Any thread may measure it.
struct Solid {
  // A sheet has no inside, so it is given this thickness to either side.
  static constexpr float kSheetHalfThickness = 1e-3f;
  // From this far away the solid is as good as its box, and no grid is kept.
  static constexpr float kFarthest = 4096;

  // Throws InputError if no triangle has any area.
  explicit Solid(Soup soup);

  Box box;         // around the triangles, in the file's coordinates
  vec3 half_size;  // of a box about the origin that holds the solid
  DistanceTree boundary, sheets;
  // The winding number of this surface decides what is inside, where the nearest triangles do not.
  Surface closed;
  BoxTree closed_tree;
  // Each has twice the spacing of the one before. Instruction sets round differently, so they share no samples.
  std::map<Isa, std::vector<DistanceGrid>> grids;

  // What with_ends_moved() has made of this solid, by the lengths that it was given.
  mutable std::map<std::array<float, 6>, std::shared_ptr<const Solid>> longer;
  mutable std::mutex longer_mutex;
};

}  // namespace isomarch::triangles
