// The way in: from a world's objects to a closed triangle mesh. "Meshing" in docs/architecture.md lists the stages.
#pragma once

#include <optional>
#include <vector>

#include "math/isa.h"
#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"
#include "world/world.h"

namespace isomarch::meshing {

struct MeshOptions {
  std::optional<double> cell;
  int resolution = 256;       // without `cell`: the cells along the longest side of `bounds`, or else of the solid
  std::optional<Box> bounds;  // cuts the solid
  double tolerance = 0;
  bool colors = false;
  Isa isa = best_isa();
  bool prune = true;
  // Where the box's lowest corner lies within its cell. Any place gives a sound mesh. Near the middle, round sizes put
  // faces far from the lattice's points, and unequal parts keep diagonal creases off its edges.
  dvec3 phase{0.4713, 0.5291, 0.4447};
};

struct Meshed {
  TriangleMesh mesh;
  double cell = 0;
  std::optional<dvec3> thin_wall;  // a point on some wall that is thinner than a cell
};

// Meshes all the world's objects. The result does not depend on the number of threads. Throws InputError if the solid
// is empty or endless, or passes a limit.
Meshed make_mesh(const World& world, const MeshOptions& options, const Report& report);

// Turns the mesh so that what pointed along y points along z. No coordinate is rounded.
void turn_z_up(TriangleMesh& mesh);

}  // namespace isomarch::meshing
