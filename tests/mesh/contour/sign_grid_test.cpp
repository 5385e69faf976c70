#include "mesh/contour/sign_grid.h"

#include "mesh/contour/dual_contour.h"
#include "mesh/contour/octree.h"
#include "mesh/inspect.h"
#include "mesh/triangles/separate.h"

namespace isomarch::meshing {
namespace {

TriangleMesh contour_from(FieldReaders& readers, const Lattice& lattice, const std::vector<ivec3>& seeds) {
  const Report ignore = [](double) {};
  return dual_contour(readers, lattice, dvec3(0), SignGrid(readers, lattice, seeds, ignore), ignore).mesh;
}

// As if the octree had culled every brick but one.
TEST(SignGrid, FollowsTheSurfaceFromOneBrick) {
  const Shape torus = leaf(Torus{1, 0.3f}, dvec3(0), {30, 0, 10});
  const Tape tape({&torus, 1}, dvec3(0));
  const Lattice lattice{dvec3(0.003), 0.03};
  FieldReaders readers(best_isa(), {tape, Box::around_origin(dvec3(2)), 0.03f, 2});
  const TriangleMesh whole = contour_from(readers, lattice, find_bricks_near_surface(readers, lattice, [](double) {}));
  const TriangleMesh grown = contour_from(readers, lattice, {ivec3(glm::floor(whole.positions[0] / 0.24f))});
  EXPECT_TRUE(is_sound(grown));
  EXPECT_EQ(grown.triangles.size(), whole.triangles.size());
}

// Noise that is far finer than the lattice gives every pattern of signs, in every pair of neighbouring cells.
TEST(SignGrid, GivesAManifoldWhateverTheSignsAre) {
  const Shape noisy = modified(Displace{noise_relief({}, 0.3), 100}, leaf(HalfSpace{}, {0, -50, 0}));
  const Tape tape({&noisy, 1}, dvec3(0));
  const Lattice lattice{dvec3(0.1), 0.37};
  FieldReaders readers(best_isa(), {tape, Box::around_origin(dvec3(7)), 0.01f, 7});
  TriangleMesh mesh = contour_from(readers, lattice, find_bricks_near_surface(readers, lattice, [](double) {}));
  separate_vertices(mesh, 1e-4);
  EXPECT_TRUE(is_sound(mesh));
  // Of the 3 x 37^3 edges, about half are crossed.
  EXPECT_GT(mesh.triangles.size(), 2.5 * 37 * 37 * 37);
}

}  // namespace
}  // namespace isomarch::meshing
