// Users' goldens depend on the noises' values, so the tuned functions are held to the textbook ones.
#include <algorithm>
#include <cmath>
#include <vector>

#include "texture/pattern/noise_constants.h"
#include "texture/textures.h"

namespace isomarch {
namespace {

TEXTURE_SUITE(Noises);

uint32_t mixed_bits(uint32_t x) { return (x ^ x >> 15U) * 0x2c1b3c6dU; }

uint32_t cell_hash(const dvec3& cell) {
  const glm::uvec3 whole{glm::ivec3(cell)};
  return mixed_bits(whole.x * 0x8da6b343U + whole.y * 0xd8163841U + whole.z * 0xcb1ab31fU + 0x9e3779b9U);
}

double as_fraction(uint32_t bits) { return static_cast<int32_t>(bits) * 0x1p-32; }

double plain_perlin(const dvec3& p) {
  double sum = 0;
  for (int n = 0; n < 8; n++) {
    const dvec3 corner = glm::floor(p) + dvec3(n % 2, n / 2 % 2, n >= 4);
    const uint32_t bits = cell_hash(corner);
    const dvec3 gradient = 1.0 - 2.0 * dvec3(bits >> 31U, bits >> 30U & 1U, bits >> 29U & 1U);
    const dvec3 t = 1.0 - glm::abs(p - corner);
    const dvec3 weights = t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    sum += weights.x * weights.y * weights.z * glm::dot(gradient, p - corner);
  }
  return sum;
}

double plain_worley(Noise::Kind kind, const dvec3& p) {
  std::vector<std::pair<double, double>> sites;  // distance and value
  for (int n = 0; n < 27; n++) {
    const dvec3 cell = glm::floor(p) + dvec3(glm::ivec3(n % 3, n / 3 % 3, n / 9) - 1);
    const uint32_t name = mixed_bits(cell_hash(cell));
    const dvec3 site = cell + 0.5 + dvec3(as_fraction(name), as_fraction(name << 10U), as_fraction(name << 20U));
    sites.emplace_back(std::min(glm::distance(site, p), 1.0), as_fraction(mixed_bits(name)));
  }
  std::ranges::sort(sites);
  if (kind == Noise::Kind::voronoi_distance) return sites[0].first;
  if (kind == Noise::Kind::voronoi_edges) return kVoronoiEdgeGain * (sites[1].first - sites[0].first);
  double sum = 0;
  double total = 0;
  for (const auto& [distance, value] : sites) {
    const double weight = std::max(std::min(sites[0].first + kLeastCellBlend, 1.0) - distance, 0.0);
    sum += weight * value;
    total += weight;
  }
  return 0.5 + sum / std::max<double>(total, kLeastCellBlend);
}

double plain_noise(Noise::Kind kind, const dvec3& in_pattern) {
  const dmat3 turn =
      dmat3(0.36, 0.8, -0.48, 0.48, -0.6, -0.64, -0.8, 0, -0.6) * dmat3(0.96, 0, 0.28, 0, 1, 0, -0.28, 0, 0.96);
  const dvec3 p = turn * in_pattern + dvec3(0.37, 0.71, 0.19);
  if (kind == Noise::Kind::smooth) return 0.5 + 0.5 * plain_perlin(p);
  if (kind == Noise::Kind::ridged) return std::pow(std::max(1 - std::abs(plain_perlin(p)), 0.0), 2);
  return plain_worley(kind, p);
}

TEST_P(Noises, MatchThePlainFormulas) {
  for (int which = 0; which < static_cast<int>(Noise::Kind::marble); which++) {
    const auto kind = static_cast<Noise::Kind>(which);
    const Paint paint = paint_of(Noise{kind});
    // A point alone skips more of Voronoi's cells than one in a full vector does.
    for (const TestPoint& point : scattered(2000, 8)) {
      const double expected = plain_noise(kind, paint.texture->pattern_from_space * point.position);
      ASSERT_NEAR(one(paint, point, Query::field).x, std::clamp(expected, 0.0, 1.0), 1e-4) << which;
    }
  }
}

// A field's graph folds the transforms that a look-up on a surface applies one by one.
TEST_P(Noises, AreTheSameInAFieldAsOnASurface) {
  using Operation = Combination::Operation;
  const Mapping skew{.size = dvec3(0.7, 1.3, 2), .rotate_degrees = dvec3(10, 20, 30), .offset = dvec3(0.1, 0.2, 0.3)};
  const Paint fbm = paint_of(Noise{.octaves = 20, .gain = 0.3f, .lacunarity = 1.2f}, skew);
  const Paint ridged = paint_of(Noise{Noise::Kind::ridged, 2}, {.axis = TextureAxis::x});
  const Paint mask = paint_of(Ramp{ridged, {{0.4f, vec3(0)}, {0.7f, vec3(1)}}}, skew);
  const Paint height = paint_of(SurfaceMeasure{}, {.space = TextureSpace::world});
  const Mapping flat{.projection = TextureProjection::planar, .size = dvec2(2, 3)};
  for (const Paint& paint : {paint_of(Combination{Operation::multiply, fbm, mask}, skew),
                             paint_of(Combination{Operation::mix, fbm, ridged, mask}),
                             paint_of(Combination{Operation::add, mask, height}, flat), paint_of(Warp{mask, fbm}, skew),
                             paint_of(Warp{fbm, ridged}, flat)}) {
    std::vector<TestPoint> points(100);
    for (TestPoint& point : points) point.position = 3.0f * chance.point();
    const std::vector<vec3> on_surface = all(paint, points);
    const std::vector<vec3> in_field = all(paint, points, Query::field);
    for (size_t i = 0; i < points.size(); i++) ASSERT_NEAR(in_field[i].x, on_surface[i].x, 1e-4);
  }
}

}  // namespace
}  // namespace isomarch
