// Hits, normals and footprints, against rays traced in closed form.
#include <optional>

#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

using Projection = CameraSettings::Projection;

struct Ray {
  dvec3 origin, direction;
};

Ray ray_through(const World& world, int x, int y) {
  const CameraSettings& camera = world.camera;
  const dvec3 forward = glm::normalize(*camera.target - *camera.position);
  const dvec3 right = glm::normalize(glm::cross(forward, camera.up));
  const dvec3 across = ((x + 0.5 - world.image.width / 2.0) * right +
                        (world.image.height / 2.0 - y - 0.5) * glm::cross(right, forward)) /
                       static_cast<double>(world.image.height);
  if (camera.projection == Projection::orthographic) return {*camera.position + across * *camera.height, forward};
  return {*camera.position, glm::normalize(forward + across * (2 * std::tan(radians(camera.fov_degrees) / 2)))};
}

dvec3 on_floor(const Ray& ray) { return ray.origin - ray.direction * (ray.origin.y / ray.direction.y); }

dvec3 on_unit_sphere(const Ray& ray) {
  const double b = glm::dot(ray.origin, ray.direction);
  return ray.origin + ray.direction * (-b - std::sqrt(b * b - glm::dot(ray.origin, ray.origin) + 1));
}

World seen_by(Projection projection, const Shape& shape) {
  World world = bare_world({2, 3, 4}, dvec3(0), 1280, 720);
  world.camera.projection = projection;
  world.camera.height = 4;
  world.objects = {shape};
  return world;
}

void expect_footprint(const World& world, const PixelProbe& probe, int x, int y, dvec3 (*meet)(const Ray&),
                      double share) {
  const dvec3 here = meet(ray_through(world, x, y));
  const dvec3 dpdx = meet(ray_through(world, x + 1, y)) - here;
  const dvec3 dpdy = meet(ray_through(world, x, y + 1)) - here;
  ASSERT_TRUE(probe.hit);
  EXPECT_LT(glm::distance(probe.position, here), 0.05 * glm::length(dpdx));
  EXPECT_LT(glm::distance(dvec3(probe.dpdx), dpdx), share * glm::length(dpdx));
  EXPECT_LT(glm::distance(dvec3(probe.dpdy), dpdy), share * glm::length(dpdy));
}

ISOMARCH_SUITE_ON_EACH_ISA(Surfaces);

TEST_P(Surfaces, FootprintMatchesNeighbouringRays) {
  for (const Projection projection : {Projection::perspective, Projection::orthographic}) {
    const World floor = seen_by(projection, leaf(HalfSpace{}));
    const World ball = seen_by(projection, leaf(Sphere{}));
    const Renderer floor_renderer(floor, {.isa = GetParam()});
    const Renderer ball_renderer(ball, {.isa = GetParam()});
    for (int i = -4; i <= 4; i++) {
      for (int j = -4; j <= 4; j++) {
        expect_footprint(floor, floor_renderer.probe_pixel(640 + 150 * i, 360 + 80 * j), 640 + 150 * i, 360 + 80 * j,
                         on_floor, 1e-3);
        // The sphere curves away from its tangent plane by a few thousandths of a pixel's width.
        expect_footprint(ball, ball_renderer.probe_pixel(640 + 25 * i, 360 + 25 * j), 640 + 25 * i, 360 + 25 * j,
                         on_unit_sphere, 0.02);
      }
    }
  }
}

TEST_P(Surfaces, EveryKindOfNormalMatchesTheClosedForm) {
  using Normals = MarchSettings::Normals;
  for (const Normals normals : {Normals::tetrahedron, Normals::central, Normals::forward}) {
    World world = seen_by(Projection::perspective, leaf(Torus{0.7f, 0.4f}));
    world.march.normals = normals;
    const Renderer renderer(world, {.isa = GetParam()});
    int hits = 0;
    for (int i = 0; i < 400; i++) {
      const PixelProbe probe = renderer.probe_pixel(440 + i % 20 * 20, 200 + i / 20 * 16);
      if (!probe.hit) continue;
      hits++;
      const dvec3 p = probe.position;
      const dvec3 expected = glm::normalize(p - 0.7 * glm::normalize(dvec3(p.x, 0, p.z)));
      EXPECT_LT(glm::distance(dvec3(probe.normal), expected), normals == Normals::central ? 1e-3 : 6e-3);
    }
    EXPECT_GT(hits, 150);
  }
}

TEST_P(Surfaces, FloorBesideASilhouetteKeepsItsOwnFootprint) {
  World world = seen_by(Projection::perspective, leaf(HalfSpace{}));
  world.objects.push_back(leaf(Sphere{0.5f}, {0.7, 1, 1.4}));
  const Renderer renderer(world, {.isa = GetParam()});
  int x = 0;
  while (renderer.probe_pixel(x + 1, 360).object == 0) ASSERT_LT(++x, 1000);
  expect_footprint(world, renderer.probe_pixel(x, 360), x, 360, on_floor, 1e-3);
}

TEST_P(Surfaces, FarCheckerIsTheMeanOfItsColours) {
  World world = bare_world({0, 1, 0}, {300, 0, 400}, 1280, 720);
  world.objects = {painted(leaf(HalfSpace{}), add_material(world, checker(0.1, 0.9f, 0.1f)))};
  const Renderer renderer(world, {.isa = GetParam()});
  for (int x = 0; x < 1280; x += 37) EXPECT_NEAR(renderer.probe_pixel(x, 361).albedo.x, 0.5, 0.01);
}

TEST_P(Surfaces, CameraInsideSeesTheInnerSurface) {
  World world = bare_world({0, 0, 0.5}, {0, 0, -1}, 101, 101);
  world.objects = {leaf(Sphere{2})};
  const PixelProbe probe = Renderer(world, {.isa = GetParam()}).probe_pixel(50, 50);
  ASSERT_TRUE(probe.hit);
  EXPECT_NEAR(probe.t, 2.5, 1e-3);
  EXPECT_NEAR(probe.normal.z, 1, 1e-3);

  world.objects = {leaf(HalfSpace{}, {0, 0, -3}, {-90, 0, 0})};
  EXPECT_NEAR(Renderer(world, {.isa = GetParam()}).probe_pixel(50, 50).t, 3.5, 1e-3);
}

TEST_P(Surfaces, LookingStraightDownPutsMinusZUp) {
  World world = bare_world({0, 5, 0}, dvec3(0));
  world.objects = {leaf(HalfSpace{})};
  const PixelProbe corner = Renderer(world, {.isa = GetParam()}).probe_pixel(0, 0);
  EXPECT_LT(corner.position.x, -2);
  EXPECT_LT(corner.position.z, -1.5);
}

TEST_P(Surfaces, PointProbeGivesDistanceAndGradient) {
  World world = bare_world({0, 5, 0}, dvec3(0));
  world.objects = {leaf(Sphere{2}, {10000, 0, 0})};
  const PointProbe probe = Renderer(world, {.isa = GetParam()}).probe_point({10003, 4, 0});
  EXPECT_NEAR(probe.distance, 3, 1e-5);
  EXPECT_LT(glm::distance(probe.gradient, vec3(0.6, 0.8, 0)), 2e-3);
}

TEST_P(Surfaces, MarchSettingsTakeEffect) {
  World world = seen_by(Projection::perspective, leaf(Sphere{}));
  world.image.width = 160;
  world.image.height = 90;
  const auto covered = [&] {
    const Frame frame = picture(GetParam(), world);
    return std::ranges::count_if(frame.color[0], [](float value) { return value > 0; });
  };
  const auto tight = covered();
  world.march.precision = 2;
  EXPECT_GT(covered(), tight + 200);  // a ring 1.75 pixels wide, around a disc of radius 23
  world.march = {.max_distance = 4};
  EXPECT_EQ(covered(), 0);

  world.march = {.max_steps = 2};
  RayCounts counts;
  Renderer(world, {.isa = GetParam()}).render({0, 0, 160, 90}, counts);
  EXPECT_GT(counts.out_of_steps, 100U);
  EXPECT_GE(covered(), tight);
}

}  // namespace
}  // namespace isomarch
