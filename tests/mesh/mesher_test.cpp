#include "mesh/mesher.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <iostream>

#include "each_isa.h"
#include "field/random_tree.h"
#include "io/error.h"
#include "mesh/inspect.h"

namespace isomarch::meshing {
namespace {

constexpr double kExactPi = std::numbers::pi;

ISOMARCH_SUITE_ON_EACH_ISA(Meshes);

Shape cut(Shape solid, Shape cutter) { return joined(Csg::Kind::subtract, 0, {std::move(solid), std::move(cutter)}); }

// The share of the triangles that intersect others, over the meshes of seeded trees.
double check_random_trees(Isa isa, unsigned trees, int resolution) {
  size_t triangles = 0, intersecting = 0, merged_triangles = 0, merged_intersecting = 0, meshes = 0;
  for (unsigned seed = 0; seed < trees; seed++) {
    RandomTrees random(seed);
    const Shape tree = random.tree(static_cast<int>(seed % 4));
    try {
      const Meshed full = mesh_of({tree}, {.resolution = resolution, .isa = isa});
      EXPECT_TRUE(is_sound(full.mesh)) << seed;
      EXPECT_GT(measures_of(full.mesh).volume, 0) << seed;
      triangles += full.mesh.triangles.size();
      intersecting += count_self_intersections(full.mesh, full.cell);
      meshes++;

      const double tolerance = full.cell * (seed % 3 == 0 ? 2 : 0.1);
      const Meshed merged = mesh_of({tree}, {.resolution = resolution, .tolerance = tolerance, .isa = isa});
      EXPECT_TRUE(is_sound(merged.mesh)) << seed;
      EXPECT_EQ(euler_characteristic(merged.mesh), euler_characteristic(full.mesh)) << seed;
      if (tolerance > full.cell) continue;
      merged_triangles += merged.mesh.triangles.size();
      merged_intersecting += count_self_intersections(merged.mesh, 2 * full.cell);
    } catch (const InputError& error) {
      EXPECT_TRUE(std::string_view(error.what()).starts_with("nothing to mesh")) << seed << error.what();
    }
  }
  EXPECT_GT(meshes, trees * 3 / 4);  // an intersection or a cut may be empty
  std::cout << intersecting << " of " << triangles << " triangles intersect others, in " << meshes << " meshes; "
            << merged_intersecting << " of " << merged_triangles << " after merging within 0.1 cells\n";
  return static_cast<double>(intersecting) / static_cast<double>(triangles);
}

TEST_P(Meshes, OfRandomTreesAreSound) {
  EXPECT_LT(check_random_trees(GetParam(), is_thorough(GetParam()) ? 40 : 6, 32), 0.003);
}

// This takes a minute or two. It gives the figure in docs/meshes.md.
TEST(Mesher, DISABLED_RandomTreesAtTheDefaultResolution) {
  EXPECT_LT(check_random_trees(best_isa(), 40, MeshOptions().resolution), 0.002);
}

// Boxes whose faces, edges and corners all lie on lattice points. Some touch, and some cuts end flush.
TEST_P(Meshes, OfFacesOnTheLatticeAreSound) {
  for (unsigned seed = 0; seed < (is_thorough(GetParam()) ? 40 : 4); seed++) {
    RandomTrees random(seed);
    const double unit = seed % 2 == 0 ? 0.25 : 0.1;  // the second is rounded
    std::array<bool, 512> is_solid{};
    const auto block = [&](bool adds) {
      const glm::ivec3 low{random.below(4), random.below(4), random.below(4)};
      const glm::ivec3 size = glm::ivec3{random.below(3), random.below(3), random.below(3)} + (adds ? 2 : 1);
      for (int i = 0; i < 512; i++) {
        const glm::ivec3 at = glm::ivec3(i % 8, i / 8 % 8, i / 64) - low;
        if (smallest(at) >= 0 && smallest(size - at) > 0) is_solid[i] = adds;
      }
      return leaf(Cuboid{dvec3(size) * unit / 2.0}, (dvec3(low) + dvec3(size) / 2.0) * unit);
    };
    std::vector<Shape> objects{joined(Csg::Kind::subtract, 0, {block(true), block(false), block(false)})};
    for (int i = 0; i < 2; i++) objects.push_back(block(true));
    const Meshed meshed = mesh_of(objects, {.cell = unit / 4, .isa = GetParam(), .phase = dvec3(0)});
    EXPECT_TRUE(is_sound(meshed.mesh)) << seed;
    const auto blocks = static_cast<double>(std::ranges::count(is_solid, true));
    EXPECT_NEAR(measures_of(meshed.mesh).volume / (unit * unit * unit), blocks, 0.002 * blocks) << seed;
    EXPECT_FALSE(meshed.thin_wall) << seed;
  }
}

TEST_P(Meshes, OfFlushCutsAreOpen) {
  // A twisted cutter cannot be lengthened, so both openings are ghosts.
  for (const dvec3& degrees : {dvec3(0), dvec3(90, 0, 0), dvec3(0, 0, 45), dvec3(20, 35, 50)}) {
    for (const dvec3& phase : {dvec3(0), MeshOptions().phase}) {
      Shape turned = cut(leaf(Cuboid{{1, 0.5, 1}}), modified(Twist{0.3f}, leaf(Cuboid{vec3(0.5f)})));
      turned.placement.rotate_degrees = degrees;
      const Meshed meshed = mesh_of({turned}, {.cell = 1.0 / 16, .isa = GetParam(), .phase = phase});
      EXPECT_TRUE(is_sound(meshed.mesh));
      EXPECT_EQ(euler_characteristic(meshed.mesh), 0);
      EXPECT_NEAR(measures_of(meshed.mesh).volume, 3, 0.003);
      EXPECT_FALSE(meshed.thin_wall);
    }
  }
}

TEST_P(Meshes, OfTouchingSolidsAreOnePiece) {
  const std::vector<Shape> stack{leaf(Cuboid{vec3(0.5f)}), leaf(Cuboid{vec3(0.25f)}, {0, 0.75, 0})};
  const Meshed meshed = mesh_of(stack, {.cell = 1.0 / 16, .isa = GetParam(), .phase = dvec3(0)});
  EXPECT_EQ(euler_characteristic(meshed.mesh), 2);
  EXPECT_NEAR(measures_of(meshed.mesh).area, 7, 1e-3);
}

TEST(Mesher, GivesClosedFormVolumes) {
  const auto check = [](const Shape& shape, double volume, long genus) {
    const TriangleMesh mesh = mesh_of({shape}).mesh;
    EXPECT_NEAR(measures_of(mesh).volume / volume, 1, 0.001);
    EXPECT_EQ(euler_characteristic(mesh), 2 - 2 * genus);
  };
  check(leaf(Sphere{2}, {5, 0, 1}), 32 * kExactPi / 3, 0);
  check(leaf(Torus{1, 0.25f}, dvec3(0), {20, 0, 30}), 2 * kExactPi * kExactPi / 16, 1);
  check(leaf(Torus{1, 0.1f}), 2 * kExactPi * kExactPi / 100, 1);
  check(cut(leaf(Cuboid{{1, 0.5, 0.75}}), leaf(Cylinder{0.4f, 0.5f})), 3 - kExactPi * 0.16, 1);
}

TEST_P(Meshes, OfTurnedBoxesKeepTheirCorners) {
  for (unsigned seed = 0; seed < (is_thorough(GetParam()) ? 40 : 4); seed++) {
    RandomTrees random(seed);
    const vec3 half = random.within(0.2) + 0.5;
    const dvec3 degrees = seed < 3 ? dvec3(0, 45, 45 * seed) : random.within(180);
    const int resolution = seed == 3 ? 256 : 24;
    const Shape box = leaf(Cuboid{half}, dvec3(0), degrees);
    const Meshed full = mesh_of({box}, {.resolution = resolution, .isa = GetParam()});
    const Meshed merged = mesh_of({box}, {.resolution = resolution, .tolerance = full.cell / 10, .isa = GetParam()});
    EXPECT_LE(merged.mesh.triangles.size(), 100) << seed;
    if (resolution == 24) {
      EXPECT_EQ(count_self_intersections(full.mesh, full.cell), 0) << seed;
    }
    for (const Meshed* meshed : {&full, &merged}) {
      EXPECT_EQ(euler_characteristic(meshed->mesh), 2) << seed;
      for (int k = 0; k < 8; k++) {
        const dvec3 corner = rotation(degrees) * (dvec3(half) * (dvec3(k % 2, k / 2 % 2, k / 4) * 2.0 - 1.0));
        double nearest = kInfinity;
        for (const vec3& p : meshed->mesh.positions) nearest = std::min(nearest, glm::distance(dvec3(p), corner));
        EXPECT_LT(nearest / full.cell, 0.01) << seed << " corner " << k;
      }
    }
  }
}

TEST(Mesher, StaysWithinTheTolerance) {
  const Shape torus = leaf(Torus{1, 0.4f}, dvec3(0), {10, 20, 30});
  const size_t full = mesh_of({torus}, {.resolution = 128}).mesh.triangles.size();
  for (const double tolerance : {0.002, 0.02}) {
    const TriangleMesh mesh = mesh_of({torus}, {.resolution = 128, .tolerance = tolerance}).mesh;
    EXPECT_LT(mesh.triangles.size(), full / 10);
    std::vector<vec3> points;
    for (const Triangle& triangle : mesh.triangles) {
      const auto [a, b, c] = corners_of(mesh, triangle);
      points.insert(points.end(), {(a + b + c) / 3.0, (a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0});
    }
    float farthest = 0;
    for (const float distance : field_at(best_isa(), torus, points)) farthest = std::max(farthest, std::abs(distance));
    // The tolerance is kept at the full mesh's vertices. Those are off the surface by up to cell^2 / (4 x radius).
    EXPECT_LT(farthest, tolerance + 0.0003);
  }
}

TEST(Mesher, DoesNotDependOnTheThreads) {
  const auto on_threads = [](int threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    World world;
    world.materials = {{}, {.color = {vec3(1, 0, 0)}}, {.color = {vec3(0, 1, 0)}}};
    for (unsigned seed = 0; seed < 4; seed++) world.objects.push_back(RandomTrees(seed).tree(2, 3));
    const MeshOptions options{.resolution = 120, .tolerance = 0.002, .colors = true};
    return tbb::task_arena(threads).execute([&] { return make_mesh(world, options, [](double) {}).mesh; });
  };
  const TriangleMesh one = on_threads(1), five = on_threads(5);
  EXPECT_TRUE(one.positions == five.positions);
  EXPECT_TRUE(one.triangles == five.triangles);
}

TEST(Mesher, ClosesWhatBoundsCut) {
  const Box bounds{{-2, -1, -2}, {2, 0.5, 2}};
  const TriangleMesh mesh = mesh_of({leaf(HalfSpace{}), leaf(Sphere{1})}, {.resolution = 64, .bounds = bounds}).mesh;
  EXPECT_TRUE(is_sound(mesh));
  const Measures measures = measures_of(mesh);
  EXPECT_NEAR(measures.volume, 16 + kExactPi * (0.5 - 0.125 / 3), 0.003);
  EXPECT_LT(glm::distance(measures.box.low, bounds.low) + glm::distance(measures.box.high, bounds.high), 0.002);
}

TEST(Mesher, FitsTheCellToTheSolidAndNotToItsBounds) {
  // All but a wedge at one corner of a large cube is cut away.
  const Shape tip = joined(
      Csg::Kind::subtract, 0,
      {leaf(Cuboid{vec3(50)}), leaf(HalfSpace{}, {0, 49, 49}, {45, 0, 0}), leaf(HalfSpace{}, {49, 0, 0}, {0, 0, -90})});
  const Meshed meshed = mesh_of({tip}, {.resolution = 40});
  EXPECT_NEAR(meshed.cell, 2.0 / 40, 0.005);
  EXPECT_NEAR(measures_of(meshed.mesh).volume, 2, 0.005);
}

TEST(Mesher, FindsThatPlanesEncloseASolid) {
  Shape octahedron = joined(Csg::Kind::intersect, 0, {});
  const double tilt = std::acos(std::numbers::inv_sqrt3) * 180 / kExactPi;
  for (int k = 0; k < 8; k++) {
    Shape face = joined(Csg::Kind::unite, 0, {leaf(HalfSpace{}, {0, 1, 0})});
    face.placement.rotate_degrees = {k < 4 ? tilt : 180 - tilt, 90 * k, 0};
    octahedron.children.push_back(face);
  }
  EXPECT_NEAR(measures_of(mesh_of({octahedron}, {.resolution = 32}).mesh).volume, 4 * std::numbers::sqrt3, 0.005);
}

TEST(Mesher, NoticesThinWalls) {
  const auto is_thin = [](const Shape& shape) {
    return mesh_of({leaf(Sphere{0.2f}, {2, 0, 0}), shape}, {.cell = 0.05}).thin_wall.has_value();
  };
  for (const float cells : {0.05f, 0.8f, 1.3f}) {
    const float half = cells * 0.025f;
    EXPECT_EQ(is_thin(leaf(Cuboid{{1, half, 1}})), cells < 1) << cells;
    EXPECT_EQ(is_thin(modified(Shell{half}, leaf(Sphere{1}))), cells < 1) << cells;
    EXPECT_EQ(is_thin(leaf(Torus{1, half})), cells < 1) << cells;
  }
  EXPECT_FALSE(is_thin(leaf(Cone{0.7f, 0, 0.7f}, dvec3(0), {10, 20, 30})));
}

TEST_P(Meshes, ThatLackASmallThinPartSaySo) {
  constexpr double kCell = 1.0 / 32;
  int lost = 0;
  for (unsigned seed = 0; seed < 16; seed++) {
    const dvec3 foot = RandomTrees(seed).within(0.3) * dvec3(1, 0, 1) + dvec3(0, 0.5, 0);
    // A tab or a pin that stands 5 cells high, and is a fifth of a cell thick.
    const Shape part = seed % 2 == 0 ? leaf(Cuboid{{0.003, 0.16, 0.06}}, foot) : leaf(Cylinder{0.003f, 0.16f}, foot);
    const Meshed meshed = mesh_of({leaf(Cuboid{vec3(0.5f)}), part}, {.cell = kCell, .isa = GetParam()});
    if (measures_of(meshed.mesh).box.high.y > 0.5 + kCell) continue;
    lost++;
    EXPECT_LT(glm::distance(meshed.thin_wall.value_or(dvec3(9)), foot), 0.2) << seed;
  }
  EXPECT_GT(lost, 4);
}

TEST(Mesher, TakesNoBubbleForAThinPart) {
  const Shape bubbly = cut(leaf(Cuboid{vec3(0.5f)}), leaf(Sphere{0.01f}, dvec3(0.002)));
  const Meshed meshed = mesh_of({bubbly}, {.cell = 1.0 / 32, .phase = dvec3(0)});
  EXPECT_EQ(euler_characteristic(meshed.mesh), 2);
  EXPECT_FALSE(meshed.thin_wall);
}

// Two of the bar's creases then pass through every brick, each close to a row of crossings.
TEST_P(Meshes, OfBarsWithAFaceBesideTheLatticeKeepTheirEdges) {
  for (const double gap : {0.002, 0.005, 0.01}) {
    const Shape bar = leaf(Cuboid{{1.25, 20, 1.25}});
    const Meshed meshed = mesh_of({bar}, {.cell = 1, .isa = GetParam(), .phase = {0.8, 0.5, 0.5 + gap}});
    for (const float distance : field_at(GetParam(), bar, meshed.mesh.positions)) ASSERT_NEAR(distance, 0, 0.01) << gap;
    EXPECT_NEAR(measures_of(meshed.mesh).volume, 250, 0.25) << gap;
  }
}

}  // namespace
}  // namespace isomarch::meshing
