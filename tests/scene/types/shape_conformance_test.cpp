// What every row of the tables of shapes and profiles must keep to. A row with no example here fails.
#include <gmock/gmock.h>

#include <algorithm>

#include "each_isa.h"
#include "field/random_tree.h"
#include "scene/scene_text.h"
#include "scene/types/shape_rows.h"

namespace isomarch {
namespace {

// The points are close to either side of the surface, so that a key which was ignored would change a sign.
struct Example {
  std::string type, keys;
  std::vector<vec3> inside, outside;
};

const std::string kBalls = "children: [{type: sphere}, {type: sphere, translate: [1, 0, 0]}]";
const std::string kSlabs = "children: [{type: plane}, {type: plane, rotate: [0, 0, -90]}]";  // y < 0, x < 0
const std::string kBar = "child: {type: box, size: [4, 0.2, 0.2]}";
const std::string kBead = "child: {type: sphere, radius: 0.3, translate: [1, 0, 0.5]}";

const Example kShapes[] = {
    {"plane", "", {{5, -0.01, 7}}, {{5, 0.01, 7}}},
    {"sphere", "radius: 2", {{0, 1.99, 0}}, {{0, 2.01, 0}}},
    {"box", "size: [2, 4, 6], round: 0.5", {{0.99, 0, 0}, {0, 1.99, 0}, {0, 0, 2.99}}, {{0.9, 1.9, 0}, {1.01, 0, 0}}},
    {"torus", "radius: 2, tube: 0.5", {{2.49, 0, 0}, {0, 0.49, 2}}, {{1.49, 0, 0}, {0, 0.51, 2}}},
    {"cylinder", "radius: 1, height: 4, round: 0.5", {{0.99, 1.4, 0}, {0, 1.99, 0}}, {{0.9, 1.9, 0}, {0, 0, 1.01}}},
    {"cone", "radius: 2, top_radius: 1, height: 4", {{1.9, -1.9, 0}, {1, 1.9, 0}}, {{1.51, 0, 0}, {0, 2.01, 0}}},
    {"cone", "radius: 0, top_radius: 1", {{0, -0.49, 0}, {0.9, 0.49, 0}}, {{0.1, -0.45, 0}}},
    {"capsule", "from: [1, 0, 0], to: [1, 0, 2], radius: 0.5", {{1, 0, -0.49}, {1, 0.49, 2}}, {{1, 0, 2.51}}},
    {"capsule", "from: 1, to: 1", {{1, 1, 1.24}}, {{1, 1, 1.26}}},
    {"ellipsoid", "radii: [10, 0.1, 1]", {{9.9, 0, 0}, {0, 0.09, 0}, {0, 0, 0.99}}, {{9, 0.05, 0}, {0, 0, 1.01}}},
    {"box_frame", "size: [2, 4, 6], thickness: 0.5", {{0.51, 1.51, 0}, {0, 1.99, 2.99}}, {{0.49, 1.9, 0}, {0.9, 0, 0}}},
    {"link", "radius: 1, tube: 0.3, length: 2", {{1, 0, 0.29}, {0, 2.29, 0}}, {{0, 2.31, 0}, {0.69, 0, 0}}},
    {"prism", "sides: 3, radius: 2, height: 4", {{0, 1.99, -1.99}, {0, 0, 0.99}}, {{0, 0, 1.01}, {0, 2.01, 0}}},
    {"pyramid", "size: 4, height: 2", {{0, 0.99, 0}, {1.9, -0.99, 1.9}}, {{1.01, 0, 0}, {0, -1.01, 0}}},
    {"tetrahedron", "radius: 3", {{0, 2.99, 0}, {0, -0.99, 0}}, {{0, -1.01, 0}}},
    {"octahedron", "radius: 3", {{2.99, 0, 0}, vec3(0.99)}, {vec3(1.01)}},
    {"dodecahedron", "radius: 2", {{0, 1.58, 0}}, {{0, 1.6, 0}}},
    {"icosahedron", "radius: 2", {{0, 1.99, 0}}, {{0, 2.01, 0}, {0.3, 1.9, 0}}},
    // At the origin the sheet's normal is (1, 1, 1).
    {"gyroid", "size: 4, thickness: 0.1", {vec3(0.028), vec3(-0.028), {4, 0, 0}}, {vec3(0.03), {1, 0, 0}}},
    {"terrain", "map: {type: gradient, size: 4}, height: 2", {{2, 0.99, 0}}, {{2, 1.01, 0}}},
    {"terrain", "map: {type: ridged, size: 2}", {{0, -0.01, 0}}, {{0, 1.01, 0}}},
    {"terrain", "map: {type: checker}, scale: [2, -3, 1]", {{1, -2.9, -0.5}}, {{1, -3.1, -0.5}, {3, -0.1, -0.5}}},
    {"tube",
     "points: [[0, 0, 0], [1, 1, 0], [2, 0, 0]], radius: 0.2",
     {{1, 1.19, 0}, {0.5, 0.9, 0}},
     {{1, 1.21, 0}, {1, 0, 0}}},
    {"tube",
     "points: [[0, 0, 0], [1, 1, 0], [2, 0, 0]], radius: [0.1, 0.3, 0], curve: linear, closed: true",
     {{1, 1.29, 0}, {1, 0, 0.04}},
     {{0.5, 0.9, 0}, {1, 0, 0.06}}},
    {"tube", "points: [[1, 1, 1], [1, 1, 1]]", {{1, 1, 1.09}}, {{1, 1, 1.11}}},
    {"helix",
     "radius: 2, tube: 0.2, pitch: 1, height: 3",
     {{2.19, 1, 0}, {0, 0.25, -2}, {-2, 1.69, 0}},
     {{0, 0.25, 2}, {2, 2, 0}}},
    {"helix", "pitch: 4, height: 3, left_handed: true", {{0, 1, 0.5}}, {{0, 1, -0.5}}},
    {"thread",
     "diameter: 4, pitch: 1, height: 3",
     {{1.99, 1, 0}, {0, 0.25, -1.99}, {1.45, 0.5, 0}},
     {{1.47, 0.5, 0}, {0, 1.51, 0}}},
    {"thread", "pitch: 0.4, left_handed: true", {{0, 0.1, 0.49}}, {{0, 0.1, -0.3}}},
    {"mandelbulb", "", {{0.1, 0.2, 0.3}}, {{0, 1.1, 0}}},
    {"mandelbox", "", {{0, 0, 0}}, {{2.01, 0, 0}}},
    {"mandelbox", "factor: 2, iterations: 8", {{0, 0, 0}, vec3(5.9999)}, {{6.01, 0, 0}}},
    {"menger", "size: 3, iterations: 1", {{1, 1, 0}, {1, 1, 1.49}}, {{0.49, 0.49, 1.4}, {1.51, 1, 1}}},
    {"sierpinski", "radius: 2, iterations: 1", {{0, 1.99, 0}, {0, 0.7, 0}}, {{0, 0.6, 0}}},
    {"julia", "c: 0", {{0.99, 0, 0}, {0, 0.7, 0.7}}, {{0, 0, 1.01}}},
    {"julia", "c: [-1, 0, 0, 0]", {{1.617, 0, 0}, {0, 0, 0}}, {{1.63, 0, 0}, {0, 0.9, 0}}},
    {"extrude",
     "profile: {type: circle, translate: [0, 2]}, height: 4, round: 0.4",
     {{0, 1.99, -2}},
     {{0, 0, 2}, {0.45, 1.95, -2}}},
    {"revolve", "profile: {type: rectangle}, offset: 2", {{0, 0.49, 2.49}}, {{1.49, 0, 0}}},
    {"union", kBalls, {{1.99, 0, 0}}, {{0.5, 0.88, 0}}},
    {"union", kSlabs + ", smooth: 0.4", {{0.09, 0.09, 0}}, {{0.11, 0.11, 0}}},
    {"union", kSlabs + ", chamfer: 0.4", {{0.19, 0.19, 0}, {0.34, 0.05, 0}}, {{0.21, 0.21, 0}, {0.36, 0.05, 0}}},
    {"union", kBalls + ", chamfer: 0.4", {{0.5, 1.08, 0}}, {{0.5, 1.1, 0}}},
    {"union", kSlabs + ", fillet: 0.4", {{0.11, 0.11, 0}}, {{0.125, 0.125, 0}, {0.41, 0.001, 0}}},
    {"intersect", kBalls, {{0.5, 0.86, 0}}, {{-0.01, 0, 0}}},
    {"intersect", kSlabs + ", chamfer: 0.4", {{-0.21, -0.21, 0}}, {{-0.19, -0.19, 0}}},
    {"subtract", kBalls, {{-0.01, 0, 0}}, {{0.01, 0, 0}}},
    {"subtract", kSlabs + ", chamfer: 0.4", {{0.21, -0.21, 0}}, {{0.19, -0.19, 0}}},
    {"morph", "children: [{type: sphere}, {type: sphere, radius: 2}], amount: 0.25", {{1.24, 0, 0}}, {{1.26, 0, 0}}},
    {"offset", kBar + ", distance: 0.5", {{0, 0.59, 0}}, {{0, 0.5, 0.5}}},
    {"offset", kBar + ", distance: -0.05", {{0, 0.04, 0}}, {{0, 0.06, 0}}},
    {"shell", "child: {type: sphere}, thickness: 0.4", {{0.81, 0, 0}, {1.19, 0, 0}}, {{0.79, 0, 0}, {1.21, 0, 0}}},
    {"elongate", "child: {type: sphere}, by: [0, 2, 4]", {{0, 1.99, 2}, {0, 1, 2.99}}, {{0, 2.01, 0}, {1.01, 0, 0}}},
    {"elongate", kBead + ", by: [2, 0, 0]", {{2, 0, 0.5}}, {{1, 0, 0.5}}},
    {"twist", "child: {type: box, size: [4, 4, 0.2]}, angle: 45", {{1, 1, -1}, {1, -1, 1}}, {{1, 1, 1}}},
    {"twist", "child: {type: box}, angle: 360", {{0.65, 0.125, 0}}, {{0.55, 0.25, 0}}},
    {"twist", "child: {type: plane, rotate: [90, 0, 0]}, angle: 90", {{-50, 1, 0}}, {{50, 1, 0}}},
    {"twist", kBar + ", angle: 0", {{1.99, 0, 0}}, {{2.01, 0, 0}}},
    // A quarter of a circle of radius 4 / pi to each side.
    {"bend", kBar + ", angle: 45", {{1.27, 1.26, 0}, {-1.27, 1.26, 0}}, {{1.27, 1.29, 0}, {1, 0, 0}}},
    {"bend", kBar + ", angle: -120", {{0, -0.95, 0}}, {{0, -0.48, 0}}},
    {"bend", "child: {type: box}, angle: 180", {{0, -0.49, 0}}, {{0, -0.51, 0}}},
    {"bend", "child: {type: plane}, angle: 45", {{0, 2.56, 0}, {9, 9, 9}}, {{0, 2.53, 0}}},
    {"mirror", kBead + ", axes: [x, z]", {{-1, 0, -0.5}, {1, 0, 0.5}, {-1, 0, 0.5}}, {{0, 0, 0}}},
    {"mirror", kBead + ", axes: z", {{1, 0, -0.5}}, {{-1, 0, 0.5}}},
    {"repeat", kBead + ", spacing: [0.5, 0, 3]", {{100, 0, 30.5}, {0.25, 0, 0.5}}, {{1, 0.5, 0.5}, {1, 0, 2}}},
    {"repeat", kBead + ", spacing: [1, 2, 0], count: [2, 3, 1]", {{0.5, 2, 0.5}, {1.5, -2, 0.5}}, {{2.5, 0, 0.5}}},
    {"ring", kBead + ", count: 4", {{0.5, 0, -1}, {-1, 0, -0.5}}, {{1, 0, -0.5}}},
    {"displace", "child: {type: sphere}, texture: 0.5, amount: 0.4", {{1.19, 0, 0}}, {{1.21, 0, 0}}},
    {"displace",
     "child: {type: sphere}, texture: {type: fbm, size: 0.1}, amount: -0.5",
     {{0.49, 0, 0}},
     {{1.01, 0, 0}}},
    {"displace", "child: {type: box}, texture: {type: brick, projection: triplanar}", {{0.49, 0, 0}}, {{0.61, 0, 0}}},
    {"displace",
     "child: {type: plane}, texture: {type: gradient, space: world}, amount: 1, translate: [0.5, 0, 0]",
     {{0.75, 0.74, 0}},
     {{0.75, 0.76, 0}}},
    {"for", "count: 3, child: {type: sphere, translate: [=3 * i, 0, 0]}", {{6.99, 0, 0}}, {{1.01, 0, 0}, {9, 0, 0}}},
    {"scatter", "count: 1, area: 0, child: {type: sphere}, on: {type: box, size: 4}", {{0, 2.99, 0}}, {{0, 0.99, 0}}},
    {"mesh",
     "file: scenes/docs/shapes/arrow.obj, fit: 2",
     {{0, 0.99, 0}, {0.39, -0.99, 0.19}},
     {{0.41, -0.5, 0}, {0, 0, 0.21}}},
    {"use", "shape: {type: sphere}, translate: [2, 0, 0]", {{2.99, 0, 0}}, {{0.99, 0, 0}}},
    {"glsl", "code: 'float map(vec3 p) { return length(p) - 2.0; }', bounds: 4", {{1.99, 0, 0}}, {{2.01, 0, 0}}},
};

const std::string kDiscs = "children: [{type: circle}, {type: circle, translate: [0.5, 0]}]";

// Their points are in the profile's plane.
const Example kProfiles[] = {
    {"circle", "radius: 2, scale: [1, 0.5]", {{1.99, 0, 0}, {0, 0.99, 0}}, {{0, 1.01, 0}}},
    {"rectangle", "size: [4, 2], round: 0.5, rotate: 90", {{0, 1.99, 0}}, {{1.01, 0, 0}, {0.9, 1.9, 0}}},
    {"polygon", "points: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]", {{0.9, 1.9, 0}}, {{1.1, 1.1, 0}}},
    {"ngon", "sides: 3, radius: 2", {{0, 1.99, 0}, {0, -0.99, 0}}, {{0, -1.01, 0}}},
    {"star", "points: 3, radius: 2, inner_radius: 0.5", {{0, 1.99, 0}, {0, -0.49, 0}}, {{0, -0.51, 0}}},
    {"text", "text: O, size: 2, align: left", {{0.2, 0.73, 0}, {1.37, 0.73, 0}}, {{0.79, 0.73, 0}, {0.1, 0.73, 0}}},
    {"path",
     "d: M0 0 H4 V2 H0 Z M1 0.5 H3 V1.5 H1 Z, fill_rule: evenodd, fit: 2",
     {{0.99, 0.49, 0}},
     {{0.49, 0.24, 0}, {1.01, 0, 0}}},
    {"union", kDiscs, {{0.99, 0, 0}}, {{0.25, 0.45, 0}}},
    {"intersect", kDiscs, {{0.01, 0, 0}}, {{-0.01, 0, 0}}},
    {"subtract", kDiscs, {{-0.01, 0, 0}}, {{0.01, 0, 0}}},
    {"for", "count: 2, child: {type: circle, translate: [=2 * i, 0]}", {{2.49, 0, 0}}, {{0.51, 0, 0}, {4, 0, 0}}},
};

std::string node_of(const Example& example) { return "{type: " + example.type + ", " + example.keys + "}"; }
Shape shape_of(const std::string& node) { return world_of("objects: [" + node + "]").objects.front(); }

// The centre, the axes, the diagonals, and random points at every distance.
std::vector<vec3> sample_points() {
  std::vector<vec3> points;
  RandomTrees random(1);
  for (const float reach : {1e-20f, 1e-3f, 0.5f, 1.0f, 2.0f, 4.0f, 1e3f, 1e12f}) {
    for (int i = 0; i < 27; i++) points.push_back(vec3(glm::ivec3(i % 3, i / 3 % 3, i / 9) - 1) * reach);
    for (int i = 0; i < (reach >= 0.5f && reach <= 4 ? 400 : 20); i++) points.emplace_back(random.within(reach));
  }
  return points;
}

void expect_promises_kept(Isa isa, const Shape& shape, bool estimated) {
  static const std::vector<vec3> kPoints = sample_points();
  const Bounds bounds = bounds_of(shape);
  const std::vector<float> values = field_at(isa, shape, kPoints);
  RandomTrees random(2);
  std::vector<vec3> others;
  for (size_t i = 0; i < kPoints.size(); i++) {
    const double stride = estimated ? std::max(values[i], 0.0f) / bounds.lipschitz : i % 2 == 0 ? 0.01 : 0.3;
    others.push_back(kPoints[i] + vec3(glm::normalize(random.within(1)) * stride));
  }
  const std::vector<float> other_values = field_at(isa, shape, others);

  for (size_t i = 0; i < kPoints.size(); i++) {
    const dvec3 p = kPoints[i];
    const auto where = [&] { return testing::Message() << "at " << p.x << ", " << p.y << ", " << p.z; };
    const double rounding = 1e-5 * (1 + glm::length(p)) * bounds.lipschitz;
    ASSERT_TRUE(std::isfinite(values[i])) << where();
    const double outside = glm::length(p - glm::clamp(p, bounds.box.low, bounds.box.high));
    if (outside > 0) {
      ASSERT_GE(values[i], bounds.rise * outside - rounding) << where();
    }
    if (!estimated) {
      const double most = bounds.lipschitz * glm::distance(p, dvec3(others[i]));
      ASSERT_LE(std::abs(values[i] - other_values[i]), most + rounding) << where();
    } else if (values[i] > 0) {
      ASSERT_GE(other_values[i], -rounding) << where();
    }
  }
}

void expect_conformance(Isa isa, const Shape& shape, const Example& example) {
  SCOPED_TRACE(node_of(example));
  EXPECT_THAT(field_at(isa, shape, example.inside), testing::Each(testing::Lt(0)));
  EXPECT_THAT(field_at(isa, shape, example.outside), testing::Each(testing::Gt(0)));
  // The fields of escape-time fractals jump where an orbit escapes. They promise only that a step crosses no surface.
  expect_promises_kept(isa, shape,
                       example.type == "mandelbulb" || example.type == "mandelbox" || example.type == "julia");
}

template <typename Check>
void for_each_row(const table::Family& family, std::span<const Example> examples, const Check& check) {
  for (const table::NodeType& row : family.types()) {
    EXPECT_GT(std::ranges::count(examples, row.name, &Example::type), 0) << row.name << " has no example";
    for (const Example& example : examples) {
      if (example.type == row.name) check(example);
    }
  }
}

ISOMARCH_SUITE_ON_EACH_ISA(Conformance);

TEST_P(Conformance, OfEveryShape) {
  for_each_row(table::shape_types(), kShapes,
               [](const Example& example) { expect_conformance(GetParam(), shape_of(node_of(example)), example); });
}

TEST_P(Conformance, OfEveryProfile) {
  for_each_row(table::profile_types(), kProfiles, [](const Example& example) {
    const Shape upright = shape_of("{type: extrude, rotate: [90, 0, 0], profile: " + node_of(example) + "}");
    expect_conformance(GetParam(), upright, example);
  });
}

TEST_P(Conformance, UnderAnUnevenAndNegativeScale) {
  const Placement placement{{3, -0.25, 1}, {10, 20, 30}, {0.1, 0.2, 0.3}};
  for_each_row(table::shape_types(), kShapes, [&](Example example) {
    for (auto* points : {&example.inside, &example.outside}) {
      for (vec3& point : *points) point = placement.parent_from_local()(point);
    }
    expect_conformance(GetParam(), {Csg{}, {shape_of(node_of(example))}, placement}, example);
  });
}

TEST(ShapeTypes, NeedNoKeysButTheirChildren) {
  for (const table::NodeType& row : table::shape_types().types()) {
    if (row.name == "glsl" || row.name == "mesh") continue;
    std::string node = "{type: " + std::string(row.name);
    for (const table::Parameter& key : row.parameters) {
      if (!key.fallback.required) continue;
      const std::string child = key.name == "count" ? "2" : key.name == "profile" ? "{type: star}" : "{type: box}";
      node += ", " + std::string(key.name) + ": " + (key.name == "children" ? "[" + child + ", " + child + "]" : child);
    }
    EXPECT_EQ(mistakes_in("objects: [" + node + "}]"), "");
  }
}

TEST(ShapeTypes, FractalsHeedEachKey) {
  const std::vector<vec3> points{{0.3, 0.5, 0.7}, {0.1, -0.9, 0.2}, {1.1, 1.3, 1.7}, {0.45, 0.3, 0.35}};
  const std::pair<std::string, std::vector<std::string>> cases[] = {
      {"mandelbulb", {"power: 4", "iterations: 1"}},
      {"mandelbox", {"factor: -2", "fold: 1.1", "min_radius: 0.9", "fixed_radius: 1.2", "iterations: 3"}},
      {"julia", {"c: 0.3", "iterations: 2"}},
  };
  for (const auto& [type, keys] : cases) {
    const auto field = [&, name = type](const std::string& key) {
      return field_at(best_isa(), shape_of(node_of({name, key})), points);
    };
    for (const std::string& key : keys) EXPECT_NE(field(key), field("")) << key;
  }
}

TEST(ShapeTypes, RefuseWhatIsMeaninglessAtItsLine) {
  // The last key of each is the mistake.
  const std::string ball = "child: {type: sphere}";
  const std::vector<std::string> cases[] = {
      {"type: sphere", "radius: -1"},
      {"type: sphere", "scale: [1, 0, 1]"},
      {"type: cylinder", "round: 0.6"},
      {"type: cone", "radius: 0"},
      {"type: ellipsoid", "radii: [1, 0, 1]"},
      {"type: box_frame", "thickness: 0.6"},
      {"type: prism", "sides: 2"},
      {"type: gyroid", "thickness: 0"},
      {"type: mandelbox", "factor: 1"},
      {"type: mandelbox", "min_radius: 2"},
      {"type: terrain", "map: {type: slope}"},
      {"type: extrude", "profile: {type: polygon, points: [[0, 0], [1, 1], [2, 2]]}"},
      {"type: extrude", "profile: {type: star, inner_radius: 2}"},
      {"type: extrude", "profile: {type: sphere}"},
      {"type: extrude", "profile: {type: star}", "round: 1"},
      {"type: union", kBalls, "smooth: 1", "chamfer: 1"},
      {"type: union", kBalls, "smooth: 1", "fillet: 1"},
      {"type: tube", "radius: [1, 2]"},
      {"type: tube", "radius: [0, 0, 0]"},
      {"type: helix", "pitch: 1e-6"},
      {"type: thread", "pitch: 0.8"},
      {"type: extrude", "profile: {type: path}"},
      {"type: extrude", "profile: {type: path, d: M0 0 L1 1}"},
      {"type: extrude", "profile: {type: text, text: ' '}"},
      {"type: morph", "children: [{type: box}]"},
      {"type: morph", kBalls, "amount: 2"},
      {"type: shell", ball, "thickness: 0"},
      {"type: mirror", ball, "axes: []"},
      {"type: repeat", ball, "count: 0"},
      {"type: repeat", ball, "spacing: 0.01"},
      {"type: ring", ball, "count: 0"},
      {"type: use", "shape: thing"},
  };
  for (const std::vector<std::string>& lines : cases) {
    std::string text = "objects: [{type: use, shape: thing}]\nshapes:\n  thing:\n";
    for (const std::string& line : lines) text += "    " + line + "\n";
    EXPECT_THAT(mistakes_in(text), testing::HasSubstr(":" + std::to_string(3 + lines.size()) + ":")) << lines.back();
  }
}

}  // namespace
}  // namespace isomarch
