#include "mesh/mesher.h"

#include <fmt/core.h>

#include <cmath>

#include "io/error.h"
#include "io/limits.h"
#include "mesh/contour/dual_contour.h"
#include "mesh/contour/lost_parts.h"
#include "mesh/contour/octree.h"
#include "mesh/contour/paint.h"
#include "mesh/contour/surface_probes.h"
#include "mesh/extent.h"
#include "mesh/thicken.h"
#include "mesh/triangles/separate.h"
#include "mesh/triangles/simplify.h"
#include "mesh/triangles/specks.h"

namespace isomarch::meshing {
namespace {

// A cell must span this many of the gaps between the floats at its place.
constexpr double kLeastFloatsInCell = 32;

double magnitude_of(const Box& box) { return largest(glm::max(glm::abs(box.low), glm::abs(box.high))); }
double float_gap_in(const Box& box) { return 0x1p-23 * magnitude_of(box); }

[[noreturn]] void fail_as_empty(const MeshOptions& options) {
  throw InputError(fmt::format("nothing to mesh: the solid is empty{}", options.bounds ? " within --bounds" : ""));
}

// Where the solid is, and how fine a lattice it gets.
struct Layout {
  Box solid;  // about the box around it
  Box clip;
  double cell;
};

Layout lay_out(const World& world, const MeshOptions& options) {
  Box stated;
  for (const Shape& object : world.objects) {
    stated = stated.joined(options.bounds ? bounds_of(object).box : box_around(object, options.isa));
  }
  if (options.bounds) stated = stated.overlap(*options.bounds);
  if (smallest(stated.size()) <= 0) fail_as_empty(options);
  if (!stated.bounded()) throw InputError("the solid is endless; give --bounds to mesh a part of it");
  const Box solid = fitted_box(world.objects, stated, options.isa);
  if (solid.empty()) fail_as_empty(options);

  // The fitted box is an estimate, so the stated one is preferred where they agree.
  const double side = largest((largest(solid.size()) > 0.98 * largest(stated.size()) ? stated : solid).size());
  const double cell =
      options.cell.value_or((options.bounds ? largest(options.bounds->size()) : side) / options.resolution);
  if (side / cell > limits::kMeshResolution + 0.5) {
    throw InputError(fmt::format("a cell of {:g} makes {:.0f} cells along the longest side of {:g}; the limit is {}",
                                 cell, side / cell, side, limits::kMeshResolution));
  }
  if (cell < kLeastFloatsInCell * float_gap_in(solid)) {
    throw InputError(
        fmt::format("a cell of {:g} is too small for a file's 32-bit floats at {:g} from the origin; move the solid "
                    "nearer, or use a larger cell",
                    cell, magnitude_of(solid)));
  }
  const Box clip = stated.overlap(solid.grown(4 * side)).grown(3 * cell);
  return {solid, clip.overlap(options.bounds.value_or(clip)), cell};
}

}  // namespace

Meshed make_mesh(const World& world, const MeshOptions& options, const Report& report) {
  const auto [solid, clip, cell] = lay_out(world, options);
  std::vector<Shape> objects = world.objects;
  thicken_rough_shapes(objects, cell, options.isa);
  const dvec3 origin = solid.centre();
  const Tape tape(objects, origin);
  const float magnitude = std::max(static_cast<float>(largest(solid.size()) / 2), tape.magnitude());
  FieldReaders readers(
      options.isa, {tape, {clip.low - origin, clip.high - origin}, static_cast<float>(cell), magnitude, options.prune});
  const Lattice lattice{clip.low - origin - options.phase * cell, cell};

  const double contoured = options.tolerance > 0 ? 0.3 : 1;  // about how much of the work precedes simplifying
  const auto stage = [&](double from, double to) { return stage_of(report, from * contoured, to * contoured); };
  Meshed result{.cell = cell};
  TriangleMesh& mesh = result.mesh;
  {
    const std::vector<ivec3> bricks = find_bricks_near_surface(readers, lattice, stage(0, 0.05));
    std::vector<vec3> thin = find_thin_walls(readers, lattice, bricks);
    Contour contour;
    {
      const SignGrid grid(readers, lattice, bricks, stage(0.05, 0.3));
      contour = dual_contour(readers, lattice, origin, grid, stage(0.3, 0.8));
      mesh = std::move(contour.mesh);
      remove_specks(mesh, cell * cell * cell);
      if (thin.empty()) thin = find_lost_parts(readers, lattice, origin, grid, mesh);
    }
    if (!thin.empty()) result.thin_wall = origin + dvec3(thin[thin.size() / 2]);
    unfold(mesh, contour.facing, cell, stage(0.8, 0.9));
  }
  compact(mesh);
  if (mesh.triangles.empty()) {
    throw InputError(fmt::format("nothing to mesh: the solid is {}thinner than a cell of {:g} everywhere",
                                 result.thin_wall ? "" : "empty, or ", cell));
  }

  const double least_height = std::max(cell / 1024, 2 * float_gap_in(solid));
  separate_vertices(mesh, least_height);
  if (options.colors && world.materials.size() > 1) paint(mesh, readers, world, origin, stage(0.9, 1));
  if (options.tolerance > 0) {
    simplify(mesh, options.tolerance, cell, stage_of(report, contoured, 1));
    separate_vertices(mesh, least_height);
  }
  return result;
}

void turn_z_up(TriangleMesh& mesh) {
  for (vec3& position : mesh.positions) position = {position.x, 0 - position.z, position.y};
}

}  // namespace isomarch::meshing
