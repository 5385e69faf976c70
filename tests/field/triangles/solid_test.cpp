// A mesh's distances, against brute force and against the closed forms of the solids that faulty meshes stand for.
#include "field/triangles/distance/solid.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "each_isa.h"
#include "field/evaluate/measure.h"
#include "field/triangles/ear_clipping.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

using Triangles = std::vector<Triangle>;
using Reference = std::function<double(const dvec3&)>;

Triangles operator+(Triangles first, const Triangles& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Triangles turned_over(Triangles triangles, size_t stride = 1) {
  for (size_t i = 0; i < triangles.size(); i += stride) std::swap(triangles[i][0], triangles[i][1]);
  return triangles;
}

// A grid over a surface whose parameters run from 0 to 1.
Triangles tessellated(int columns, int rows, const std::function<dvec3(double, double)>& surface) {
  Triangles triangles;
  for (int i = 0; i < columns * rows; i++) {
    const int row = i / columns;
    const auto at = [&](int u, int v) { return surface(1.0 * (i % columns + u) / columns, 1.0 * (row + v) / rows); };
    triangles.push_back({at(0, 0), at(1, 0), at(1, 1)});
    triangles.push_back({at(0, 0), at(1, 1), at(0, 1)});
  }
  return triangles;
}

// Each face has `cells` squared quads, and a further `more` rows and columns than the face before.
Triangles box_mesh(const dvec3& low, const dvec3& high, int cells = 1, int more = 0) {
  Triangles triangles;
  for (int face = 0; face < 6; face++) {
    const int count = cells + more * face;
    triangles = triangles + tessellated(count, count, [&](double u, double v) {
                  dvec3 share(face % 2);
                  share[(face / 2 + 1) % 3] = face % 2 == 1 ? u : v;
                  share[(face / 2 + 2) % 3] = face % 2 == 1 ? v : u;
                  return glm::mix(low, high, share);
                });
  }
  return triangles;
}

Triangles ball_mesh(int columns, double bumps) {
  return tessellated(columns, columns / 2, [&](double u, double v) {
    const double around = radians(360 * u);
    const double down = radians(180 * v);
    const dvec3 p(std::sin(down) * std::cos(around), std::cos(down), std::sin(down) * std::sin(around));
    return p * (1 + bumps * std::sin(9 * p.x) * std::sin(7 * p.y) * std::sin(8 * p.z));
  });
}

Shape mesh_of(const Triangles& triangles) {
  Soup soup;
  for (const Triangle& triangle : triangles) soup.add(triangle);
  return {Primitive(MeshShape{std::make_shared<const Solid>(std::move(soup))})};
}

Reference box_field(const dvec3& low, const dvec3& high) {
  return [=](const dvec3& p) {
    const dvec3 beyond = glm::max(low - p, p - high);
    return glm::length(glm::max(beyond, 0.0)) + std::min(largest(beyond), 0.0);
  };
}

// The sign is from the sum of the triangles' solid angles (van Oosterom and Strackee 1983).
Reference brute_force(const Triangles& triangles) {
  return [triangles](const dvec3& p) {
    double nearest = kInfinity;
    double angle = 0;
    for (const Triangle& t : triangles) {
      const dvec3 normal = area_vector(t);
      bool over = glm::length(normal) > 1e-12;
      double below = glm::distance(t[0], p) * glm::distance(t[1], p) * glm::distance(t[2], p);
      for (size_t k = 0; k < 3; k++) {
        const dvec3 side = t[(k + 1) % 3] - t[k];
        const double along = std::clamp(glm::dot(p - t[k], side) / (glm::dot(side, side) + 1e-100), 0.0, 1.0);
        nearest = std::min(nearest, glm::distance(p, t[k] + along * side));
        over &= glm::dot(glm::cross(side, p - t[k]), normal) > 0;
        below += glm::dot(t[k] - p, t[(k + 1) % 3] - p) * glm::distance(t[(k + 2) % 3], p);
      }
      if (over) nearest = std::min(nearest, std::abs(glm::dot(p - t[0], glm::normalize(normal))));
      angle += 2 * std::atan2(glm::dot(t[0] - p, glm::cross(t[1] - p, t[2] - p)), below);
    }
    return std::abs(angle) > 2 * std::numbers::pi ? -nearest : nearest;
  };
}

std::vector<vec3> points_within(float reach, size_t count) {
  std::mt19937 random(7);
  const auto next = [&] { return reach * (static_cast<float>(random()) * 0x1p-31f - 1); };
  std::vector<vec3> points(count);
  for (vec3& point : points) point = {next(), next(), next()};
  return points;
}

std::vector<Measurement> measured(Isa isa, const Shape& shape, const std::vector<vec3>& points, float width = 0) {
  return measure(isa, Tape({&shape, 1}, dvec3(0)), points, width);
}

void expect_field(Isa isa, const Triangles& triangles, const Reference& reference, double tolerance = 3e-6,
                  size_t count = 2000) {
  const std::vector<vec3> points = points_within(1.4f, count);
  const std::vector<Measurement> found = measured(isa, mesh_of(triangles), points);
  for (size_t i = 0; i < points.size(); i++) {
    ASSERT_NEAR(found[i].distance, reference(points[i]), tolerance)
        << "at " << points[i].x << ", " << points[i].y << ", " << points[i].z;
  }
}

const dvec3 kLow(-1, -0.5, -0.75);
const dvec3 kHigh(1, 0.75, 0.5);

void expect_the_box(Isa isa, const Triangles& triangles, double tolerance = 3e-6) {
  expect_field(isa, triangles, box_field(kLow, kHigh), tolerance);
}

ISOMARCH_SUITE_ON_EACH_ISA(MeshSolid);

TEST_P(MeshSolid, MatchesBruteForceOnABumpyBall) {
  const Triangles ball = ball_mesh(32, 0.3);
  expect_field(GetParam(), ball, brute_force(ball), 3e-6, 200);
}

// Beside a blade or a spike, the nearest triangles face opposite ways.
TEST_P(MeshSolid, HasTheRightSignBesideSharpEdges) {
  const dvec3 a(-1, 0, 0.02);
  const dvec3 b(1, 0.1, 0);
  const dvec3 c(0.1, 1, 0.05);
  const dvec3 d(0, 0.3, -0.1);
  const Triangles blade{{a, b, c}, {b, a, d}, {c, b, d}, {a, c, d}};
  expect_field(GetParam(), blade, brute_force(blade));
}

TEST_P(MeshSolid, TurnsFlippedFacesBack) {
  for (const size_t stride : {1, 2, 5}) expect_the_box(GetParam(), turned_over(box_mesh(kLow, kHigh, 3), stride));
}

TEST_P(MeshSolid, ClosesHoles) {
  const Triangles whole = box_mesh(kLow, kHigh);
  expect_the_box(GetParam(), {whole.begin() + 2, whole.end()});
  expect_the_box(GetParam(), {whole.begin() + 4, whole.end()});  // a square tube
  Triangles pitted = turned_over(box_mesh(kLow, kHigh, 8), 3);
  int count = 0;
  std::erase_if(pitted, [&](const Triangle&) { return count++ % 37 == 0; });
  expect_the_box(GetParam(), pitted);
}

TEST_P(MeshSolid, ClosesCracks) {
  expect_the_box(GetParam(), box_mesh(kLow, kHigh, 1, 1));  // no two faces divide their edge alike
  Triangles shaken = box_mesh(kLow, kHigh, 3);
  const std::vector<vec3> shakes = points_within(1e-4f, 3 * shaken.size());
  for (size_t i = 0; i < shakes.size(); i++) shaken[i / 3][i % 3] += shakes[i];
  expect_the_box(GetParam(), shaken, 2e-4);
}

TEST_P(MeshSolid, IgnoresRepeatedFaces) {
  const Triangles box = box_mesh(kLow, kHigh, 2);
  expect_the_box(GetParam(), box + box);
  expect_the_box(GetParam(), box + turned_over(box));
}

// An inner wall would show as a distance that is too short.
TEST_P(MeshSolid, HasNoWallsWherePartsOverlapOrTouch) {
  const Triangles left = box_mesh(kLow, {0.25, kHigh.y, kHigh.z});
  for (const double start : {-0.4, 0.25}) {
    for (const int cells : {1, 3}) {
      SCOPED_TRACE(testing::Message() << start << " " << cells);
      const Triangles right = box_mesh({start, kLow.y, kLow.z}, kHigh, cells);
      expect_the_box(GetParam(), left + right);
      expect_the_box(GetParam(), left + turned_over(right));
    }
  }
  expect_the_box(GetParam(), box_mesh(kLow, kHigh) + box_mesh(dvec3(-0.2), dvec3(0.3)));
}

TEST_P(MeshSolid, JoinsAHeapOfCubes) {
  constexpr int kSide = 5;
  const std::vector<vec3> chances = points_within(1, kSide * kSide * kSide);
  for (const int cells : {1, 2}) {  // with 2, neighbours divide their common face differently
    Triangles heap;
    std::vector<Reference> full;
    std::vector<Reference> empty;
    for (int i = 0; i < std::ssize(chances); i++) {
      const dvec3 low = dvec3(glm::ivec3(i % kSide, i / kSide % kSide, i / kSide / kSide)) * 0.5 - 1.25;
      (chances[i].x < 0.4f ? full : empty).push_back(box_field(low, low + 0.5));
      if (chances[i].x < 0.4f) heap = heap + box_mesh(low, low + 0.5, i % 2 == 0 ? 1 : cells);
    }
    expect_field(
        GetParam(), heap,
        [&](const dvec3& p) {
          double to_full = kInfinity;
          double to_empty = -box_field(dvec3(-1.25), dvec3(1.25))(p);
          for (const Reference& cube : full) to_full = std::min(to_full, cube(p));
          for (const Reference& cube : empty) to_empty = std::min(to_empty, cube(p));
          return to_full > 0 ? to_full : -to_empty;
        },
        3e-6, 500);
  }
}

TEST_P(MeshSolid, CutsCurvedPartsWhereTheyCross) {
  const Triangles ball = ball_mesh(16, 0);
  const Triangles slab = box_mesh({-1.3, -1.2, -1.3}, {1.3, 0.1, 1.3});
  const std::vector<vec3> points = points_within(1.4f, 500);
  const std::vector<Measurement> found = measured(GetParam(), mesh_of(turned_over(ball) + slab), points);
  const Reference to_ball = brute_force(ball);
  const Reference to_slab = brute_force(slab);
  for (size_t i = 0; i < points.size(); i++) {
    const double nearer = std::min(to_ball(points[i]), to_slab(points[i]));
    if (nearer > 0) {
      ASSERT_NEAR(found[i].distance, nearer, 3e-6);
    }
    ASSERT_LE(found[i].distance, nearer + 3e-6);
  }
  // The ball's lowest point is buried, so the nearest surface to it is the underside of the slab.
  EXPECT_NEAR(measured(GetParam(), mesh_of(ball + slab), {{0, -0.95, 0}})[0].distance, -0.25, 3e-6);
}

TEST_P(MeshSolid, KeepsTheOutsideOfManyPartsThatOverlap) {
  Triangles heap;
  std::vector<Reference> cubes;
  for (const dvec3 place : points_within(0.6f, 20)) {
    const Affine map{rotation(1000.0 * place), place};
    for (const Triangle& t : box_mesh(dvec3(-0.4), dvec3(0.4))) heap.push_back({map(t[0]), map(t[1]), map(t[2])});
    cubes.emplace_back([back = map.inverse()](const dvec3& p) { return box_field(dvec3(-0.4), dvec3(0.4))(back(p)); });
  }
  const std::vector<vec3> points = points_within(1.2f, 1000);
  const std::vector<Measurement> found = measured(GetParam(), mesh_of(heap), points);
  for (size_t i = 0; i < points.size(); i++) {
    double nearest = kInfinity;
    for (const Reference& cube : cubes) nearest = std::min(nearest, cube(points[i]));
    ASSERT_NEAR(found[i].distance, nearest > 0 ? nearest : std::min<double>(nearest, found[i].distance), 1e-5);
  }
}

TEST_P(MeshSolid, KeepsACavity) {
  const Triangles hollow = box_mesh(kLow, kHigh) + turned_over(box_mesh(dvec3(-0.3), dvec3(0.4)));
  const auto field = [](const dvec3& p) {
    return std::max(box_field(kLow, kHigh)(p), -box_field(dvec3(-0.3), dvec3(0.4))(p));
  };
  expect_field(GetParam(), hollow, field);
  expect_field(GetParam(), turned_over(hollow), field);
}

TEST_P(MeshSolid, GivesASheetSomeThickness) {
  const Triangles flag =
      tessellated(6, 3, [](double u, double v) { return dvec3(2 * u - 1, v, 0.1 * std::sin(7 * u)); });
  const auto thickened = [field = brute_force(flag)](const dvec3& p) {
    return std::abs(field(p)) - Solid::kSheetHalfThickness;
  };
  expect_field(GetParam(), flag, thickened, 3e-6, 500);
  const Triangles base = box_mesh({-1, -1, -1}, {1, -0.5, 1});
  expect_field(
      GetParam(), flag + base,
      [&](const dvec3& p) {
        return std::min(thickened(p), box_field({-1, -1, -1}, {1, -0.5, 1})(p));
      },
      3e-6, 500);
}

TEST_P(MeshSolid, LosesNothingFarFromItsOrigin) {
  Shape far = mesh_of(box_mesh(kLow + 1e7, kHigh + 1e7));
  far.placement.translate = dvec3(-1e7);
  EXPECT_NEAR(measured(GetParam(), far, {{0, 0.76, 0}})[0].distance, 0.01, 1e-6);
}

TEST_P(MeshSolid, InterpolatesFarDistancesWithoutOverstatingThem) {
  constexpr float kWidth = 0.004f;
  const Shape ball = mesh_of(ball_mesh(64, 0.3));
  for (const float reach : {1.3f, 3.0f, 500.0f}) {
    std::vector<vec3> points = points_within(reach, 3000);
    const std::vector<Measurement> exact = measured(GetParam(), ball, points);
    const std::vector<Measurement> quick = measured(GetParam(), ball, points, kWidth);
    double shortfall = 0;
    for (size_t i = 0; i < points.size(); i++) {
      const double share = quick[i].distance / exact[i].distance;
      ASSERT_LE(share, 1.001);
      ASSERT_GE(share, std::abs(exact[i].distance) < 2 * kWidth ? 1 : 0.8);
      shortfall += (1 - share) / static_cast<double>(points.size());
    }
    EXPECT_GT(shortfall, 0);
    EXPECT_LT(shortfall, 0.015);
    // What the cache already holds, and which points share a packet, make no difference.
    std::ranges::reverse(points);
    const std::vector<Measurement> again = measured(GetParam(), mesh_of(ball_mesh(64, 0.3)), points, kWidth);
    for (size_t i = 0; i < points.size(); i++) ASSERT_EQ(again[i].distance, quick[points.size() - 1 - i].distance);
  }
}

TEST_P(MeshSolid, IsExactWhereAnOffsetMakesASurfaceOfIt) {
  Shape grown{Modifier(Offset{0.8f}), {mesh_of(box_mesh(kLow / 4.0, kHigh / 4.0))}};
  grown.children[0].placement.scale = dvec3(2);
  const std::vector<vec3> points = points_within(1.4f, 3000);
  const std::vector<Measurement> found = measured(GetParam(), grown, points, 0.004f);
  for (size_t i = 0; i < points.size(); i++) {
    const double expected = box_field(kLow / 2.0, kHigh / 2.0)(points[i]) - 0.8;
    ASSERT_NEAR(found[i].distance, expected, expected < 0.05 ? 3e-6 : 0.05 * expected);
  }
}

// Were it kept as 0, it would be measured again at each reading.
TEST_P(MeshSolid, KeepsASampleThatLiesOnItsSurface) {
  const Shape box = mesh_of(box_mesh(kLow, kHigh));
  const std::vector<DistanceGrid>& grids = primitive_in<MeshShape>(box)->solid->grids.at(GetParam());
  std::vector<vec3> points;
  points.reserve(400);
  for (int i = 0; i < 400; i++) points.emplace_back(1 + 0.01 * i, 0.13, -0.12);
  measured(GetParam(), box, points, 0.01f);
  int kept = 0;
  for (const DistanceGrid& grid : grids) {
    if (grid.spacing() <= 1 && grid.cell(static_cast<int>(1 / grid.spacing()), 0, 0)->load() != 0) kept++;
  }
  EXPECT_GT(kept, 0);
}

TEST(MeshSolidInput, NeedsSomeArea) {
  EXPECT_THROW(mesh_of({{dvec3(1), dvec3(1), dvec3(1)}}), InputError);
  EXPECT_THROW(mesh_of({{dvec3(0), dvec3(1), dvec3(2)}}), InputError);
}

// If no triangle faces the wrong way, their areas add up to the polygon's.
TEST(EarClipping, CoversAConcavePolygonOnce) {
  for (const uint32_t tips : {2, 3, 7, 40}) {
    std::vector<dvec3> star;
    std::vector<uint32_t> polygon;
    for (uint32_t i = 0; i < 2 * tips; i++) {
      const double angle = radians(180.0 * i / tips);
      star.push_back(dvec3(std::cos(angle), 0, std::sin(angle)) * (i % 2 == 0 ? 1 : 0.2));
      polygon.push_back(i);
    }
    Soup soup{star, {}};
    clip_ears(soup.vertices, polygon, soup.faces);
    double area = 0;
    for (uint32_t face = 0; face < soup.size(); face++) area += soup.area(face);
    EXPECT_NEAR(area, tips * 0.2 * std::sin(radians(180.0 / tips)), 1e-12);
  }
}

}  // namespace
}  // namespace isomarch::triangles
