// The fields that claim to be exact, against slow and plain references in double precision.
#include <cmath>

#include "each_isa.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

std::vector<vec3> points_within(double reach, int count = 200) {
  RandomTrees random(1);
  std::vector<vec3> points;
  points.reserve(count);
  for (int i = 0; i < count; i++) points.emplace_back(random.within(reach));
  return points;
}

// The signed distance to a convex solid is the greatest over all directions n of dot(n, p) - support(n).
// Outside, that has one maximum, which a pattern search finds.
template <typename Support>
double convex_distance(const dvec3& p, const Support& support) {
  RandomTrees random(2);
  dvec3 best = glm::normalize(p);
  const auto gap = [&](const dvec3& n) { return glm::dot(n, p) - support(n); };
  double greatest = gap(best);
  for (double spread = 2; spread > 1e-6;) {
    const dvec3 n = glm::normalize(best + random.within(spread));
    const double found = gap(n);
    spread *= found > greatest ? 1.5 : 0.97;
    if (found > greatest) std::tie(best, greatest) = std::pair(n, found);
  }
  return greatest;
}

double distance_to_segment(const dvec3& p, const dvec3& a, const dvec3& b) {
  return glm::distance(p, glm::mix(a, b, std::clamp(glm::dot(p - a, b - a) / glm::dot(b - a, b - a), 0.0, 1.0)));
}

// The convex hull of some corners, as every triangle of them that has none in front of it.
class Hull {
 public:
  explicit Hull(const std::vector<dvec3>& corners) {
    for (size_t a = 0; a < corners.size(); a++) {
      for (size_t b = a + 1; b < corners.size(); b++) {
        for (size_t c = a + 1; c < corners.size(); c++) {
          if (b == c) continue;
          const dvec3 normal = glm::normalize(glm::cross(corners[b] - corners[a], corners[c] - corners[a]));
          if (std::ranges::all_of(corners, [&](const dvec3& v) { return glm::dot(v - corners[a], normal) < 1e-9; })) {
            faces_.push_back({{corners[a], corners[b], corners[c]}, normal});
          }
        }
      }
    }
  }

  double distance(const dvec3& p) const {
    double deepest = -1e9;
    double nearest = 1e9;
    for (const Face& face : faces_) {
      const double height = glm::dot(p - face.corners[0], face.normal);
      bool over = true;
      for (int i = 0; i < 3; i++) {
        const dvec3& from = face.corners[i];
        const dvec3& to = face.corners[(i + 1) % 3];
        over &= glm::dot(glm::cross(to - from, p - from), face.normal) >= 0;
        nearest = std::min(nearest, distance_to_segment(p, from, to));
      }
      if (over) nearest = std::min(nearest, std::abs(height));
      deepest = std::max(deepest, height);
    }
    return deepest < 0 ? deepest : nearest;
  }

 private:
  struct Face {
    dvec3 corners[3];
    dvec3 normal;
  };
  std::vector<Face> faces_;
};

// Adds a level regular polygon whose first corner is `turn` of a side round from -z.
std::vector<dvec3> with_ring(std::vector<dvec3> corners, int count, double radius, double y, double turn = 0) {
  for (int i = 0; i < count; i++) corners.push_back(rotation({0, 360 * (i + turn) / count, 0}) * dvec3(0, y, -radius));
  return corners;
}

std::vector<dvec3> on_unit_sphere(std::vector<dvec3> corners, int count, double y, double turn = 0) {
  return with_ring(std::move(corners), count, std::sqrt(1 - y * y), y, turn);
}

void expect_equal_fields(Isa isa, const Shape& shape, const Shape& reference, double reach, double tolerance = 2e-5) {
  const std::vector<vec3> points = points_within(reach, 500);
  const std::vector<float> found = field_at(isa, shape, points);
  const std::vector<float> expected = field_at(isa, reference, points);
  for (size_t i = 0; i < points.size(); i++) ASSERT_NEAR(found[i], expected[i], tolerance) << i;
}

ISOMARCH_SUITE_ON_EACH_ISA(Exactness);

TEST_P(Exactness, PolyhedraAreTheHullsOfTheirCorners) {
  using Kind = Platonic::Kind;
  const std::vector<dvec3> poles{{0, 1, 0}, {0, -1, 0}};
  const double fifth = 1 / std::sqrt(5);
  const double high = std::sqrt((5 + 2 * std::sqrt(5)) / 15);
  const double low = std::sqrt((5 - 2 * std::sqrt(5)) / 15);
  const std::pair<Primitive, std::vector<dvec3>> cases[] = {
      {Platonic{Kind::tetrahedron}, on_unit_sphere({{0, 1, 0}}, 3, -1 / 3.0)},
      {Platonic{Kind::octahedron}, on_unit_sphere(poles, 4, 0)},
      {Platonic{Kind::icosahedron}, on_unit_sphere(on_unit_sphere(poles, 5, fifth), 5, -fifth, 0.5)},
      {Platonic{Kind::dodecahedron},
       on_unit_sphere(on_unit_sphere(on_unit_sphere(on_unit_sphere({}, 5, high, 0.5), 5, low, 0.5), 5, -low), 5,
                      -high)},
      {SquarePyramid{0.5f, 1}, with_ring({{0, 1, 0}}, 4, std::sqrt(0.5), -1, 0.5)},
      {SquarePyramid{1, 0.125f}, with_ring({{0, 0.125, 0}}, 4, std::sqrt(2), -0.125, 0.5)},
      {Prism{Star::regular_polygon(5, 1), 0.5f}, with_ring(with_ring({}, 5, 1, 0.5), 5, 1, -0.5)},
  };
  const std::vector<vec3> points = points_within(1.3, 100);
  for (const auto& [primitive, corners] : cases) {
    const Hull hull(corners);
    const std::vector<float> found = field_at(GetParam(), leaf(primitive), points);
    for (size_t i = 0; i < points.size(); i++) ASSERT_NEAR(found[i], hull.distance(points[i]), 1e-5) << corners.size();
  }
}

TEST_P(Exactness, EllipsoidsAreExactHoweverFlat) {
  for (const dvec3& radii : {dvec3(1, 0.5, 0.75), dvec3(10, 0.1, 1), dvec3(0.01, 0.01, 2), dvec3(1)}) {
    for (const vec3& point : points_within(1.6, 25)) {
      const dvec3 p = vec3(dvec3(point) * radii);
      const double found = distance_to(GetParam(), leaf(Ellipsoid{radii}), p);
      const double expected = convex_distance(p, [&](const dvec3& n) { return glm::length(n * radii); });
      // The search can only fall short, and inside it may end at the wrong maximum.
      EXPECT_GE(found, expected - 1e-3 * std::abs(expected) - 1e-5);
      EXPECT_LE(found, 1.01 * std::max(expected, 0.0) + 1e-5);
    }
  }
  const Shape flat = leaf(Ellipsoid{{10, 0.1, 1}});
  EXPECT_NEAR(distance_to(GetParam(), flat, {0, 0, 0}), -0.1, 1e-6);
  EXPECT_NEAR(distance_to(GetParam(), flat, {12, 0, 0}), 2, 1e-5);
  // Inside, on the long axis, the nearest point is off that axis.
  EXPECT_NEAR(distance_to(GetParam(), flat, {6, 0, 0}), -0.1 * std::sqrt(1 - 36 / 99.99), 1e-5);
}

TEST_P(Exactness, SweptProfilesMatchThePrimitives) {
  const Isa isa = GetParam();
  expect_equal_fields(isa, modified(Revolve{1}, leaf(Sphere{0.25f})), leaf(Torus{1, 0.25f}), 2);
  expect_equal_fields(isa, modified(Extrude{0.5f, 0.1f}, leaf(Sphere{0.7f})), leaf(Cylinder{0.7f, 0.5f, 0.1f}), 2);
  expect_equal_fields(isa, modified(Revolve{}, leaf(polygon({{-1, -0.5f}, {1, -0.5f}, {0.25f, 0.5f}, {-0.25f, 0.5f}}))),
                      leaf(Cone{1, 0.25f, 0.5f}), 1.5);
  expect_equal_fields(isa, modified(Extrude{0.5f}, leaf(polygon({{0, 1}, {2, 1}, {2, 0}, {0, 0}}))),
                      leaf(Cuboid{{1, 0.5f, 0.5f}}, {1, 0, -0.5}), 2);
  std::vector<vec2> outline;
  outline.reserve(10);
  for (int i = 0; i < 10; i++) outline.emplace_back(rotation({0, 0, 36 * i}) * dvec3(0, i % 2 == 0 ? 1 : 0.4, 0));
  expect_equal_fields(isa, leaf(Star::with_valleys_at(0.4f, 5, 1)), leaf(polygon(outline)), 1.5);
  expect_equal_fields(isa, modified(Elongate{{0, 0.5f, 0}}, leaf(Sphere{0.25f})), leaf(Capsule{}), 1.5);
  expect_equal_fields(isa, modified(Elongate{{0, 0.25f, 0}}, leaf(Torus{0.3f, 0.1f}, dvec3(0), {90, 0, 0})),
                      leaf(ChainLink{}), 1);
}

TEST_P(Exactness, AnUnevenScaleKeepsSimpleSolidsExact) {
  const auto scaled = [](const Primitive& primitive, const dvec3& scale) { return Shape{primitive, {}, {scale}}; };
  expect_equal_fields(GetParam(), scaled(Sphere{}, {10, 0.1, -1}), leaf(Ellipsoid{{10, 0.1, 1}}), 3);
  expect_equal_fields(GetParam(), scaled(Cuboid{}, {4, 1, 2}), leaf(Cuboid{{2, 0.5, 1}}), 3);
  expect_equal_fields(GetParam(), scaled(Cone{}, {2, -4, 2}), leaf(Cone{0, 1, 2}), 3);
}

TEST_P(Exactness, CopiesAreTheUnionOfEveryCopy) {
  RandomTrees random(3);
  for (int trial = 0; trial < 12; trial++) {
    const Shape child = leaf(Cuboid{random.within(0.4) + 0.45}, random.within(1.5), random.within(180));
    const auto union_of = [&](int count, const auto& placement) {
      Shape all{Csg{}};
      for (int i = 0; i < count; i++) all.children.push_back({Csg{}, {child}, placement(i)});
      return all;
    };
    const int count = 1 + trial;
    expect_equal_fields(GetParam(), modified(Ring{count}, child),
                        union_of(count,
                                 [&](int i) {
                                   return Placement{.rotate_degrees = {0, 360.0 * i / count, 0}};
                                 }),
                        3);
    expect_equal_fields(GetParam(), modified(Mirror{{true, false, true}}, child),
                        union_of(4,
                                 [](int i) {
                                   return Placement{{1 - (i & 1) * 2, 1, 1 - (i & 2)}};
                                 }),
                        3);
    const vec3 spacing = random.within(0.5) + 0.8;
    expect_equal_fields(GetParam(), modified(Repeat{spacing, {4, 3, 2}}, child),
                        union_of(24,
                                 [&](int i) {
                                   const glm::ivec3 index(i % 4, i / 4 % 3, i / 12);
                                   return Placement{.translate = (dvec3(index) - dvec3(1.5, 1, 0.5)) * dvec3(spacing)};
                                 }),
                        4);
    expect_equal_fields(
        GetParam(), modified(Repeat{{0, 0, spacing.z}}, child),
        union_of(61, [&](int i) { return Placement{.translate = dvec3(0, 0, spacing.z) * (i - 30.0)}; }), 3);
  }
}

TEST_P(Exactness, SierpinskiIsFourCopiesOfTheLevelBefore) {
  Shape four{Csg{}};
  for (const dvec3& corner : on_unit_sphere({{0, 1, 0}}, 3, -1 / 3.0)) {
    four.children.push_back(leaf(Sierpinski{0.5f, 2}, corner / 2.0));
  }
  expect_equal_fields(GetParam(), leaf(Sierpinski{1, 3}), four, 1);
  expect_equal_fields(GetParam(), leaf(Sierpinski{1, 0}), leaf(Platonic{}), 1);
}

TEST_P(Exactness, MengerHoldsThePointsWithNoTwoMiddleDigits) {
  const std::vector<vec3> points = points_within(0.5, 2000);
  const std::vector<float> found = field_at(GetParam(), leaf(Menger{0.5f, 3}), points);
  for (size_t i = 0; i < points.size(); i++) {
    const glm::ivec3 cell((points[i] + 0.5f) * 27.0f);
    bool solid = true;
    for (const int place : {1, 3, 9}) {
      const glm::ivec3 middle(glm::equal(cell / place % 3, glm::ivec3(1)));
      solid &= middle.x + middle.y + middle.z < 2;
    }
    ASSERT_EQ(found[i] < 0, solid) << i;
  }
}

}  // namespace
}  // namespace isomarch
