// Hides an image's repetition by blending shifted copies of it. The offset, Voronoi and virtual-pattern methods are
// Inigo Quilez's. The triangle grid and the variance-preserving blend follow Heitz and Neyret (2018).
#include "math/elementary.lanes.h"
#include "math/hash.lanes.h"
#include "texture/image/image_filter.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using Tiling = ImagePattern::Tiling;

// The copies that may show at a point. A copy's "name" is a hash, which decides its shift and its mirroring.
struct Copies {
  int count = 0;
  Float weights[9];
  Int names[9];

  void add(Float weight, Int name) {
    weights[count] = weight;
    names[count++] = name;
  }
};

HWY_INLINE Int name_of(const Vec2& cell) { return hash(to_int(cell.x) * 0x2c1b3c6dU + to_int(cell.y) + 0x9e3779b9U); }
HWY_INLINE Vec2 random_pair(Int name) { return {unit_float(name), unit_float(name << 14)}; }

// Visits the four corners of a cell with their bilinear weights.
template <class Visit>
HWY_INLINE void each_corner(const Vec2& cell, const Vec2& toward, const Visit& visit) {
  for (int corner = 0; corner < 4; corner++) {
    const vec2 step(corner & 1, corner >> 1);
    visit((step.x > 0 ? toward.x : 1.0f - toward.x) * (step.y > 0 ? toward.y : 1.0f - toward.y), name_of(cell + step));
  }
}

// Each tile has its own copy, which blends with those of its neighbours near the tile's edges.
void offset_copies(const Vec2& at, float blend, Copies& copies) {
  const Vec2 toward(smoothstep(blend, 1 - blend, fract(at.x)), smoothstep(blend, 1 - blend, fract(at.y)));
  each_corner(floor(at), toward, [&](Float weight, Int name) HWY_ATTR { copies.add(weight, name); });
}

// Each Voronoi site has its own copy, weighted by a Gaussian of the distance to the site.
void voronoi_copies(const Vec2& at, float blend, Copies& copies) {
  // Each Voronoi site lies in the middle half of its cell, so sites outside the 3 x 3 cells are at least 1.25 away.
  constexpr float kUnseen = 1.25f * 1.25f;
  constexpr float kNegligible = 0.03f;
  const Vec2 cell = floor(at);
  Float nearest = kUnseen;
  for (int i = 0; i < 9; i++) {
    const vec2 step(i % 3 - 1, i / 3 - 1);  // NOLINT(bugprone-integer-division)
    const Int name = name_of(cell + step);
    const Vec2 to_point = random_pair(name * 0x2c1b3c6dU) * 0.5f + (step + 0.25f) - (at - cell);
    copies.add(dot(to_point, to_point), name);
    nearest = min(nearest, dot(to_point, to_point));
  }
  for (Float& weight : copies.weights) {
    const Float squared = weight;
    weight = max(exp((nearest - squared) * (5 / (1 - 2 * blend))) - kNegligible, 0.0f) *
             saturate((kUnseen - squared) * 2.5f);
  }
}

void virtual_copies(const Vec2& at, float blend, Copies& copies) {
  const Vec2 slow = at * 0.37f;
  Float noise = 0.0f;
  each_corner(floor(slow), {smoothstep(fract(slow.x)), smoothstep(fract(slow.y))},
              [&](Float weight, Int name) HWY_ATTR { noise = fma(weight, unit_float(name), noise); });
  // Low-frequency noise picks one of eight copies. The term in x + y makes the choice drift; without it, the next tile
  // would often pick the same copy.
  const Float index = 8.0f * fract(0.45f * noise + 0.22f * (at.x + at.y));
  const Float toward = smoothstep(blend, 1 - blend, fract(index));
  copies.add(1.0f - toward, hash((to_int(index) & 7) + 1));
  copies.add(toward, hash(((to_int(index) + 1) & 7) + 1));
}

// Each vertex of a triangle grid has its own copy, weighted by sharpened barycentric coordinates.
void hex_copies(const Vec2& at, float blend, Copies& copies) {
  constexpr float kTrianglesAcross = 1.7f;
  const Vec2 skewed = Vec2(at.x - 0.57735027f * at.y, 1.15470054f * at.y) * kTrianglesAcross;
  const Vec2 cell = floor(skewed);
  const Vec2 f = skewed - cell;
  const Mask upper = f.x + f.y > 1.0f;
  const Float shares[3] = {abs(1.0f - f.x - f.y), select(upper, 1.0f - f.y, f.x), select(upper, 1.0f - f.x, f.y)};
  const Vec2 corners[3] = {Vec2(select(upper, 1.0f, Float(0.0f))), vec2(1, 0), vec2(0, 1)};
  const Float cut = max(shares[0], max(shares[1], shares[2])) * (2 * blend);
  for (int i = 0; i < 3; i++) copies.add(square(max(shares[i] - cut, 0.0f)), name_of(cell + corners[i]));
}

}  // namespace

Rgba tile_image(const ImagePattern& image, ImagePattern::Minify minify, const ImageFootprint& footprint, Mask active) {
  Copies copies;
  switch (image.tiling) {
    case Tiling::plain: return filter_image(image, minify, footprint, active);
    case Tiling::offset: offset_copies(footprint.at, image.blend, copies); break;
    case Tiling::voronoi: voronoi_copies(footprint.at, image.blend, copies); break;
    case Tiling::virtual_pattern: virtual_copies(footprint.at, image.blend, copies); break;
    case Tiling::hex: hex_copies(footprint.at, image.blend, copies); break;
  }
  const Pyramid& pyramid = *image.pyramid;
  const Rgba mean = rgba(pyramid.mean);
  Rgba deviation = rgba(vec4(0));
  Float squares = 0.0f;
  for (int turn = 0; turn < copies.count; turn++) {
    const Choice choice = take_heaviest(copies.weights, copies.names, copies.count);
    const Mask lanes = active & (choice.weight > 0.0f);
    if (!any(lanes)) break;
    Vec2 mirror = vec2(1);
    if (image.tiling == Tiling::offset) {
      mirror = {copysign(1.0f, float_from_bits(choice.name << 31)), copysign(1.0f, float_from_bits(choice.name << 30))};
    }
    const ImageFootprint moved{footprint.at * mirror + random_pair(choice.name), footprint.dx * mirror,
                               footprint.dy * mirror};
    Rgba change = filter_image(image, minify, moved, lanes) - mean;
    if (footprint.normals) change.color *= Vec3(mirror.x, mirror.y, 1.0f);
    deviation = select(lanes, fma(change, choice.weight, deviation), deviation);
    squares = fma(choice.weight, choice.weight, squares);
  }
  // The variances of uncorrelated copies add, so dividing by the root of the sum of squared weights keeps the image's
  // contrast where they mix.
  return clamp(fma(deviation, 1.0f / sqrt(max(squares, 1e-30f)), mean), pyramid.least, pyramid.greatest);
}

ISOMARCH_LANES_END
