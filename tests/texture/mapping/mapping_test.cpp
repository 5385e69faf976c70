#include "io/error.h"
#include "texture/lookup/probe.h"
#include "texture/textures.h"

namespace isomarch {
namespace {

TEXTURE_SUITE(Mappings);

using enum TextureProjection;

Paint coordinates(const Mapping& mapping) { return image_paint(coordinate_image(), {}, {}, mapping); }

TEST_P(Mappings, ProjectAlongEachAxis) {
  const TestPoint point{{0.2f, 0.3f, -0.4f}};
  EXPECT_TRUE(near(one(coordinates({}), point), {0.2f, 0.4f, 0}, 1e-5f));
  EXPECT_TRUE(near(one(coordinates({.axis = TextureAxis::z}), point), {0.2f, 0.3f, 0}, 1e-5f));
  EXPECT_TRUE(near(one(coordinates({.axis = TextureAxis::x}), point), {0.4f, 0.3f, 0}, 1e-5f));
  EXPECT_TRUE(near(one(coordinates({.projection = cylindrical}), {{2, 0.3f, 0}}), {0.75f, 0.3f, 0}, 1e-5f));
  EXPECT_TRUE(near(one(coordinates({.projection = spherical}), {{0, 1, 1}}), {0.5f, 0.75f, 0}, 1e-5f));
  const TestPoint shifted{.position = point.position, .world_shift = {0.1f, 0, 0}};
  EXPECT_TRUE(near(one(coordinates({.space = TextureSpace::world}), shifted), {0.3f, 0.4f, 0}, 1e-5f));
}

TEST_P(Mappings, ScaleShearRotateAndMoveInThatOrder) {
  // (0.25, 0.5) is scaled to (0.5, 2), sheared to (1.5, 2), turned to (-2, 1.5) and moved to (8, 21.5).
  const Mapping mapping{.size = dvec2(2, 4), .shear = {0.5, 0}, .rotate_degrees = 90.0, .offset = dvec2(10, 20)};
  EXPECT_TRUE(near(one(coordinates(mapping), at_uv({8, 21.5f})), {0.25f, 0.5f, 0}, 1e-5f));
  const Paint around = paint_of(Combination{Combination::Operation::add, coordinates({}), {}}, mapping);
  EXPECT_TRUE(near(probe_texture(*around.texture, {8, 21.5f}, {}, {}, GetParam()), {0.25f, 0.5f, 0}, 1e-5f));
  EXPECT_THROW(coordinates({.shear = {2, 0.5}}), InputError);

  const Paint moved =
      paint_of(Noise{}, {.size = dvec3(1, 2, 3), .rotate_degrees = dvec3(0, 0, 90), .offset = dvec3(4, 5, 6)});
  EXPECT_TRUE(near(one(moved, {{4 - 0.4f, 5.1f, 6.9f}}), one(paint_of(Noise{}), {{0.1f, 0.2f, 0.3f}}), 1e-5f));
}

TEST_P(Mappings, MirrorNoFace) {
  for (const TextureProjection projection : {cube, triplanar, biplanar, cylindrical, spherical}) {
    const Paint paint = coordinates({.projection = projection, .size = dvec3(4), .offset = dvec2(-2)});
    for (const vec3& normal :
         {vec3(1, 0, 0), vec3(-1, 0, 0), vec3(0, 0, 1), vec3(0.1f, 0, -1), vec3(0, 1, 0), vec3(0, -1, 0)}) {
      if (normal.y != 0 && paint.texture->projector.round()) continue;
      // Seen from outside, dpdx is to the right and dpdy is downward.
      const TestPoint point = on_sphere(normal, 0.01f);
      const auto change = [&](const vec3& by) {
        return one(paint, {.position = point.position + by, .normal = point.normal}) -
               one(paint, {.position = point.position, .normal = point.normal});
      };
      EXPECT_GT(glm::cross(change(point.dpdx), change(-point.dpdy)).z, 0) << static_cast<int>(projection);
    }
  }
}

TEST_P(Mappings, CarryTheFootprintAndLeaveNoSeam) {
  for (const TextureProjection projection : {planar, cylindrical, spherical, cube, triplanar, biplanar}) {
    const Paint paint = paint_of(Checker{}, {.projection = projection, .size = dvec3(1 / 16.0)});
    std::vector<vec3> directions{{0, 0.3f, -1}, {1e-4f, -0.1f, -1}, {1, 1, 1}, {1, 0.2f, 1.001f}};
    for (int i = 0; i < 20; i++) directions.push_back(chance.point() * vec3(1, 0.5f, 1));
    for (const vec3& direction : directions) {
      const TestPoint point = on_sphere(direction, 0.04f);
      // The reference keeps to one face, so the cube's switch has a test of its own.
      const vec3 facing = glm::abs(point.normal);
      const auto rivals = std::ranges::count_if(std::array{facing.x, facing.y, facing.z},
                                                [&](float part) { return part > largest(facing) - 0.03; });
      if (projection == cube && rivals > 1) continue;
      EXPECT_NEAR(one(paint, point).x, dense_mean(paint, point).x, 0.08) << static_cast<int>(projection);
    }
  }
}

TEST_P(Mappings, ShareAPixelBetweenTheCubesFacesAtTheirSwitch) {
  const Paint paint = coordinates({.projection = cube, .size = dvec3(2)});
  const auto red = [&](const vec3& toward) { return one(paint, on_sphere(toward, 0.01f)).x; };
  const float side = std::sqrt(0.125f);
  EXPECT_NEAR(red({1, 0.01f, 1.02f}), side, 0.01);
  EXPECT_NEAR(red({1, 0.01f, 1}), 0.5, 0.01);
  EXPECT_NEAR(red({1.02f, 0.01f, 1}), 1 - side, 0.01);
}

TEST_P(Mappings, CloseNoisesAndTilingsRoundTheAxis) {
  for (const TextureProjection projection : {cylindrical, spherical}) {
    const Mapping mapping{.projection = projection, .size = dvec3(0.25)};
    for (const Paint& paint :
         {paint_of(Noise{}, mapping),
          paint_of(Warp{paint_of(Gradient{}), paint_of(Noise{})}, {.projection = projection, .rotate_degrees = 90.0}),
          image_paint(random_image(8, 8), {.tiling = Tiling::hex}, {}, mapping)}) {
      for (const float y : {-0.4f, 0.1f, 0.3f}) {
        for (const auto& [query, z] : {std::pair{Query::color, -1}, {Query::background, 1}}) {
          const vec3 wrap(0, y, projection == spherical ? z : -1);
          const vec3 step(1e-5f, 0, 0);
          EXPECT_TRUE(
              near(one(paint, on_sphere(wrap + step, 0), query), one(paint, on_sphere(wrap - step, 0), query), 2e-3f));
        }
      }
    }
  }
}

TEST_P(Mappings, WeighFacesAsStated) {
  // The faces along x, y and z show u = 0.7, 0.2 and 0.2 here.
  const vec3 normal = glm::normalize(vec3(0.7f, 0.65f, 0.3f));
  const TestPoint point{.position = {0.2f, 0.3f, -0.7f}, .normal = normal};
  const vec3 three = glm::pow(normal, vec3(2));
  EXPECT_NEAR(one(coordinates({.projection = triplanar, .sharpness = 2}), point).x, 0.2 + 0.5 * three.x, 2e-3);
  const vec2 two = glm::pow(vec2(normal) - 0.5773f, vec2(2));
  EXPECT_NEAR(one(coordinates({.projection = biplanar, .sharpness = 16}), point).x, 0.2 + 0.5 * two.x / (two.x + two.y),
              2e-3);
  EXPECT_NEAR(one(coordinates({.projection = cube}), point).x, 0.7, 1e-5);
}

TEST_P(Mappings, MeasureTheSurface) {
  using enum SurfaceMeasure::Kind;
  const TestPoint point{.position = {1, 7, 2}, .normal = glm::normalize(vec3(1, 1, 0)), .orbit = 0.3f};
  EXPECT_NEAR(one(paint_of(SurfaceMeasure{height}), point).x, 7, 1e-6);
  EXPECT_NEAR(one(paint_of(SurfaceMeasure{slope}), point).x, 0.5, 1e-6);
  EXPECT_NEAR(one(paint_of(SurfaceMeasure{orbit}), point).x, 0.3, 1e-6);
}

TEST_P(Mappings, PixelateToEachBlocksMean) {
  const Image image = random_image(32, 32);
  const Paint blocks = image_paint(image, {}, {}, {.pixelate = Stroke{0.25, 30}});
  const vec2 along = Stroke{0, 30}.direction() * 0.25f;
  const vec2 across(-along.y, along.x);
  const vec3 wanted = dense_mean(image_paint(image), at_uv(along * 1.5f + across * 0.5f, along, across));
  EXPECT_TRUE(near(one(blocks, at_uv(along * 1.1f + across * 0.9f)), wanted, 0.01f));
  EXPECT_EQ(one(blocks, at_uv(along * 1.1f + across * 0.9f)), one(blocks, at_uv(along * 1.8f + across * 0.2f)));
}

TEST_P(Mappings, BlurAlongALineAndNotAcrossIt) {
  const Image lines = image_of(256, 256, [](int, int y) { return vec4(vec3(y / 2 % 2), 1); });
  const TestPoint point = at_uv({0.3f, 1.0f / 256}, {1e-3f, 0}, {0, 1e-3f});
  EXPECT_NEAR(one(image_paint(lines, {}, {}, {.blur = Stroke{0.5, 0}}), point).x, 1, 0.01);
  EXPECT_NEAR(one(image_paint(lines, {}, {}, {.blur = Stroke{0.5, 90}}), point).x, 0.5, 0.01);
  EXPECT_NEAR(one(paint_of(Checker{}, {.blur = Stroke{0.4, 0}}), at_uv({0.9f, 0.5f})).x, 0.75, 1e-4);
}

TEST_P(Mappings, TiltTheNormal) {
  const TestPoint point = at_uv({0.5f, 0.5f}, {0.01f, 0.004f}, {0, -0.03f});
  EXPECT_TRUE(near(one(paint_of(Gradient{}, {.size = dvec3(2)}), point, Query::bump), glm::normalize(vec3(-0.5f, 1, 0)),
                   1e-4f));
  const Image tilted = image_of(1, 1, [](int, int) { return vec4(vec3(0.48f, 0.6f, 0.64f) * 0.5f + 0.5f, 1); });
  EXPECT_TRUE(near(one(image_paint(tilted), point, Query::normal_map), {0.48f, 0.64f, -0.6f}, 1e-4f));
  EXPECT_TRUE(near(one(image_paint(tilted, {}, {}, {.rotate_degrees = 90.0}), point, Query::normal_map),
                   {-0.6f, 0.64f, -0.48f}, 1e-4f));
  const Paint on_faces = image_paint(tilted, {}, {}, {.projection = triplanar});
  EXPECT_TRUE(near(one(on_faces, on_sphere({0, 0, -1}, 0.01f), Query::normal_map), {-0.48f, 0.6f, -0.64f}, 1e-4f));
}

TEST_P(Mappings, SurroundTheViewWithNoSeamOrPinchedPole) {
  EXPECT_TRUE(near(one(coordinates({}), on_sphere({0, 0, -1}, 0), Query::background), {0.5f, 0.5f, 0}, 1e-5f));
  EXPECT_TRUE(near(one(coordinates({}), on_sphere({1, 1, 0}, 0), Query::background), {0.75f, 0.75f, 0}, 1e-5f));
  // A picture of the direction itself, which is smooth everywhere on the sphere.
  const Paint directions = image_paint(image_of(256, 128, [](int x, int y) {
    const vec2 angle = (vec2(x, y) - vec2(127.5f, -0.5f)) * (kPi / 128);
    return vec4(
        vec3(std::sin(angle.x) * std::sin(angle.y), std::cos(angle.y), -std::cos(angle.x) * std::sin(angle.y)) * 0.5f +
            0.5f,
        1);
  }));
  for (const vec3& toward : {vec3(0, 1, 0), vec3(0, -1, 0), vec3(1e-3f, 1, 0), vec3(0, 0.2f, 1), vec3(-1e-5f, 0, 1)}) {
    for (const float width : {0.002f, 0.03f}) {
      const TestPoint point = on_sphere(toward, width);
      EXPECT_TRUE(near(one(directions, point, Query::background), point.position * 0.5f + 0.5f, 0.02f));
    }
  }
}

TEST_P(Mappings, FieldsKeepWithinTheirBounds) {
  constexpr float kStep = 2e-3f;
  for (const auto& [name, paint] : every_kind()) {
    for (const float width : {0.0f, 0.15f, 0.7f}) {
      const FieldBounds bounds = field_bounds({paint}, width);
      // Random walks, so that any seam is crossed.
      std::vector<TestPoint> path;
      for (int line = 0; line < 12; line++) {
        const vec3 start = chance.point();
        const vec3 step = glm::normalize(chance.point()) * kStep;
        for (int i = 0; i < 400; i++) path.push_back({start + step * static_cast<float>(i), vec3(width)});
      }
      const std::vector<vec3> values = all(paint, path, Query::field);
      float steepest = 0;
      for (size_t i = 0; i < values.size(); i++) {
        if (i % 400 > 0) steepest = std::max(steepest, std::abs(values[i].x - values[i - 1].x) / kStep);
      }
      EXPECT_GE(std::ranges::min(values, {}, &vec3::x).x, bounds.least - 1e-5) << name;
      EXPECT_LE(std::ranges::max(values, {}, &vec3::x).x, bounds.greatest + 1e-5) << name;
      EXPECT_LE(steepest, bounds.lipschitz + 1e-3) << name << " at a width of " << width;
      if (width == 0) {
        EXPECT_GE(steepest * 25, bounds.lipschitz) << name;
      }
    }
  }
}

TEST_P(Mappings, FieldsFadeSmoothlyAndKeepSixteenBits) {
  const Paint fbm = paint_of(Noise{.octaves = 8});
  std::vector<TestPoint> widening(1200);
  for (int i = 0; i < 1200; i++) widening[i] = {{0.3f, 0.4f, 0.5f}, vec3(i * 1e-3f)};
  const std::vector<vec3> values = all(fbm, widening, Query::field);
  for (size_t i = 1; i < values.size(); i++) ASSERT_NEAR(values[i].x, values[i - 1].x, 3e-3);
  EXPECT_EQ(values.back().x, 0.5f);
  EXPECT_EQ(values.front().x, one(fbm, {{0.3f, 0.4f, 0.5f}}).x);

  const Image heights = image_of<uint16_t>(2, 1, [](int x, int) { return vec4(vec3(30000 + x), 65535); });
  const Paint terrain = image_paint(heights, {}, {.color_space = ColorSpace::linear});
  EXPECT_NEAR(one(terrain, at_uv({0.5f, 0}), Query::field).x * 65535.0, 30000.5, 0.01);
  EXPECT_NEAR(field_bounds({terrain}).lipschitz * 65535, 2, 0.02);
  EXPECT_THROW(field_bounds({paint_of(SurfaceMeasure{SurfaceMeasure::Kind::slope})}), InputError);
}

}  // namespace
}  // namespace isomarch
