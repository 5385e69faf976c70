// Views from very near a surface, against rays traced in closed form.
#include <fmt/core.h>

#include <random>

#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

// A point on a convex edge of a shape about 1 across, and the normals of the two faces there.
struct Edge {
  std::string shape;
  dvec3 point, first, second;
  bool lights_itself = false;  // a face curves toward itself, so `path` would add bounced light
};

const std::string kBox = "{type: box}";
const dvec3 kX(1, 0, 0), kY(0, 1, 0), kZ(0, 0, 1);

const Edge kEdges[] = {
    {"type: box", {0.5, 0.5, 0.3}, kX, kY},
    {"type: cylinder, radius: 0.625, height: 1", {0.375, 0.5, 0.5}, {3, 0, 4}, kY},
    {"type: cone, radius: 0.625, height: 1", {0.375, -0.5, 0.5}, {0.6, 0.625, 0.8}, -kY},
    {"type: octahedron, radius: 1", {0.3, 0.7, 0}, {1, 1, 1}, {1, 1, -1}},
    {"type: pyramid, size: 1, height: 1", {0.25, 0, 0.25}, {2, 1, 0}, {0, 1, 2}},
    {"type: menger, iterations: 2", {0.5, 0.5, 0.3}, kX, kY},
    {"type: extrude, height: 1, profile: {type: polygon, points: [[0, 0], [1, 0], [0, 0.75]]}",
     {0.5, 0.5, -0.375},
     {3, 0, -4},
     kY},
    {"type: revolve, offset: 0.75, profile: {type: rectangle, size: 1}", {0.75, 0.5, 1}, {3, 0, 4}, kY},
    {"type: intersect, children: [{type: sphere, radius: 0.625}, " + kBox + "]", {0.375, 0.5, 0}, {3, 4, 0}, kY},
    {"type: subtract, children: [" + kBox + ", {type: cylinder, radius: 0.25, height: 2}]",
     {0.15, 0.5, 0.2},
     {-3, 0, -4},
     kY},
    {"type: offset, distance: -0.125, child: " + kBox, {0.375, 0.375, 0.1}, kX, kY},
    {"type: intersect, children: [{type: shell, thickness: 0.25, child: {type: sphere, radius: 0.5}}, " + kBox + "]",
     {0.375, 0.5, 0},
     {3, 4, 0},
     kY},
    {"type: mirror, child: {type: box, translate: [0.7, 0, 0]}", {-1.2, 0.5, 0.3}, -kX, kY},
    {"type: repeat, spacing: [1.5, 0, 0], count: 3, child: " + kBox, {2, 0.5, 0.3}, kX, kY},
    {"type: ring, count: 4, child: {type: box, translate: [1.3, 0, 0]}", {0.3, 0.5, 1.8}, kZ, kY},
    {"type: twist, angle: 90, child: {type: box, size: [1, 2, 1]}", {0, 1, 0.5}, kZ, kY, true},
};

// Which face of the wedge through the origin a ray meets: 0 or 1, or 2 for neither.
int face_hit(const std::array<dvec3, 2>& normals, const dvec3& from, const dvec3& direction) {
  for (int face = 0; face < 2; face++) {
    const double t = -glm::dot(normals[face], from) / glm::dot(normals[face], direction);
    if (t > 0 && glm::dot(normals[1 - face], from + t * direction) <= 0) return face;
  }
  return 2;
}

ISOMARCH_SUITE_ON_EACH_ISA(CloseUps);

TEST_P(CloseUps, EdgesAreSharpAndFacesAreEven) {
  constexpr double kFieldOfView = 20;
  std::mt19937 generator(14);
  const auto any_vector = [&] {
    const auto any = [&] { return static_cast<double>(generator()) * 0x1p-31 - 1; };
    return dvec3{any(), any(), any()};
  };
  for (const Edge& edge : kEdges) {
    for (const double distance : {1e-3, 1e-4, 1e-5}) {
      const Placement placement{dvec3(1.7), 180.0 * any_vector(), 3.0 * any_vector()};
      const dmat3 turn = rotation(placement.rotate_degrees);
      const std::array normals{turn * glm::normalize(edge.first), turn * glm::normalize(edge.second)};
      const dvec3 point = placement.parent_from_local()(edge.point);
      const dvec3 back = glm::normalize(glm::normalize(normals[0] + normals[1]) + 0.1 * any_vector());
      const dvec3 up = glm::normalize(glm::cross(normals[0], normals[1])) + 0.3 * any_vector();
      const dvec3 sun = glm::normalize(normals[0] + 3.0 * normals[1]);
      const int size = 32 + static_cast<int>(generator() % 16);
      const bool path = generator() % 2 == 0 && !edge.lights_itself;
      // The target is on the edge, or deep in the shape.
      const double depth = generator() % 2 == 0 ? 0 : 0.5;
      const std::string scene = fmt::format(
          "image: {{width: {0}, height: {0}, samples: {1}}}\nintegrator: {{type: {2}}}\nbackground: 0\n"
          "camera: {{position: {3}, target: {4}, up: {5}, fov: {6}}}\n"
          "lights: [{{type: sun, direction: {7}, softness: 0.001}}]\n"
          "objects: [{{{8}, scale: 1.7, rotate: {9}, translate: {10}}}]\n",
          size, path ? 2 : 1, path ? "path, bounces: 1" : "direct", text_of(point + distance * back),
          text_of(point - depth * back), text_of(up), kFieldOfView, text_of(sun), edge.shape,
          text_of(placement.rotate_degrees), text_of(placement.translate));
      const Renderer renderer = shot(GetParam(), scene);
      const Frame frame = renderer.render();

      const dvec3 right = glm::normalize(glm::cross(up, back));
      const auto face_at = [&](double x, double y) {
        const dvec2 film = (dvec2(x, y) + 0.5 - size / 2.0) * (2 * std::tan(radians(kFieldOfView / 2)) / size);
        return face_hit(normals, back, right * film.x + glm::cross(right, back) * film.y - back);
      };
      int wrong = 0;
      for (int y = 0; y < size; y++) {
        for (int x = 0; x < size; x++) {
          const int face = face_at(x, y);
          if (face_at(x - 1.5, y) != face || face_at(x + 1.5, y) != face) continue;
          const double expected = face == 2 ? 0 : 0.8 * std::max(glm::dot(normals[face], sun), 0.0);
          if (std::abs(pixel(frame, x, y) - expected) > 0.01) wrong++;
        }
      }
      EXPECT_EQ(wrong, 0) << "from " << distance << " away:\n" << scene;
      EXPECT_FALSE(renderer.is_blurred_by_rounding()) << scene;
    }
  }
}

// A sponge's corner is a copy of the whole, at a third of the size and with one level fewer.
std::string corner_of_sponge(int levels_in) {
  const double scale = std::pow(3.0, -levels_in);
  return fmt::format(
      "image: {{width: 80, height: 45}}\nbackground: 0\ncamera: {{position: {}, target: {}}}\n"
      "lights: [{{type: sun, direction: [0.3, 1, 0.6], shadows: false}}]\n"
      "objects: [{{type: menger, iterations: {}}}]\n",
      text_of(0.5 + dvec3(1, 0.8, 1.3) * scale), text_of(dvec3(0.5 - 0.3 * scale)), 3 + levels_in);
}

TEST_P(CloseUps, ASpongeLooksTheSameAtAnyDepth) {
  const Frame reference = shot(GetParam(), corner_of_sponge(4)).render();
  for (const int levels_in : {8, 11, 18}) {
    const Frame frame = shot(GetParam(), corner_of_sponge(levels_in)).render();
    int different = 0;
    for (size_t i = 0; i < frame.color[0].size(); i++) {
      if (std::abs(frame.color[0][i] - reference.color[0][i]) > 0.06f) different++;
    }
    EXPECT_LT(different, 80 * 45 / 50) << levels_in;
  }
}

TEST_P(CloseUps, ACameraThatMovesInOrOutGivesThePictureOfANewRenderer) {
  const std::string near = "camera: {position: [0.50001, 0.50002, 0.50001], target: 0.5}\n";
  const std::string far = "camera: {position: [2, 3, 2], target: 0.5}\n";
  const std::string box = "image: {width: 32, height: 32}\nobjects: [{type: box}]\n";
  const Renderer close_up = shot(GetParam(), near + box);
  const Renderer ordinary = shot(GetParam(), far + box);
  const RenderOptions options{.isa = GetParam()};
  EXPECT_EQ(ordinary.with_camera(close_up.world().camera, options).render().color, close_up.render().color);
  EXPECT_EQ(close_up.with_camera(ordinary.world().camera, options).render().color, ordinary.render().color);
}

}  // namespace
}  // namespace isomarch
