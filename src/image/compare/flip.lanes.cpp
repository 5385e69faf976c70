// The LDR-FLIP metric. It measures the colour difference after blurring both pictures as the eye does, and amplifies
// that where edges or point features differ too.
#include "image/compare/compare_tile.h"
#include "image/display/srgb.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr int kSide = MarginedTile::kSide;
static_assert(kSide % kLanes == 0 && MarginedTile::kSize % kLanes == 0);

// Converts linear RGB to CIE XYZ, divided by the XYZ of the D65 white point.
mat3 relative_xyz_from_rgb() {
  const vec3 x(0.4123866f, 0.3575915f, 0.1804505f);
  const vec3 y(0.2126368f, 0.7151830f, 0.0721802f);
  const vec3 z(0.0193306f, 0.1191972f, 0.9503726f);
  const auto relative = [](const vec3& row) { return row / (row.r + row.g + row.b); };
  return glm::transpose(mat3(relative(x), relative(y), relative(z)));
}

// Converts linear RGB to the opponent colours Y, X - Y and Y - Z. The paper's YCxCz space also scales these, which
// makes no difference to a linear filter.
mat3 opponent_from_rgb() { return mat3(0, 1, 0, 1, -1, 1, 0, 0, -1) * relative_xyz_from_rgb(); }

std::array<Plane, 3> opponent_colors(const MarginedTile& tile) {
  constexpr float kBackdrop = 0.18f;
  const mat3 matrix = opponent_from_rgb();
  std::array<Plane, 3> planes;
  planes.fill(Plane(MarginedTile::kSize));
  for (int i = 0; i < MarginedTile::kSize; i += kLanes) {
    const auto seen = [&](int channel) HWY_ATTR {
      const Float value = load(&tile.rgba[channel][i]);
      return mix(kBackdrop, tile.is_linear ? saturate(value) : linear_from_srgb(value), load(&tile.rgba[3][i]));
    };
    const Vec3 opponent = transform(matrix, Vec3(seen(0), seen(1), seen(2)));
    store(opponent.x, &planes[0][i]);
    store(opponent.y, &planes[1][i]);
    store(opponent.z, &planes[2][i]);
  }
  return planes;
}

HWY_INLINE Float convolved(const float* first, int step, const FlipKernel& kernel) {
  Float sum = 0.0f;
  for (size_t tap = 0; tap < kernel.size(); tap++) sum = fma(load(first + tap * step), kernel[tap], sum);
  return sum;
}

// Applies a separable filter to a tile's plane. The constructor does the horizontal pass, and at() the vertical one.
class Filtered {
 public:
  Filtered(const Plane& plane, const FlipKernel& across) : rows_(MarginedTile::kRows * kSide) {
    for (int y = 0; y < MarginedTile::kRows; y++) {
      for (int x = 0; x < kSide; x += kLanes)
        store(convolved(&plane[y * MarginedTile::kStride + x], 1, across), &rows_[y * kSide + x]);
    }
  }

  HWY_INLINE Float at(int pixel, const FlipKernel& down) const { return convolved(&rows_[pixel], kSide, down); }

 private:
  Plane rows_;
};

HWY_INLINE Float lab_curve(Float x) {
  constexpr float kKnee = 6.0f / 29;
  return select(x > kKnee * kKnee * kKnee, pow(x, 1.0f / 3), fma(x, 1 / (3 * kKnee * kKnee), 4.0f / 29));
}

// CIELAB, with chroma fading as lightness does (the Hunt effect).
Vec3 hunt_lab(const Vec3& relative_xyz) {
  const Vec3 curved(lab_curve(relative_xyz.x), lab_curve(relative_xyz.y), lab_curve(relative_xyz.z));
  const Float lightness = fma(curved.y, 116.0f, -16.0f);
  return {lightness, lightness * 5.0f * (curved.x - curved.y), lightness * 2.0f * (curved.y - curved.z)};
}

// The HyAB distance, compressed.
Float color_distance(const Vec3& a, const Vec3& b) {
  return pow(abs(a.x - b.x) + length(Vec2(a.y - b.y, a.z - b.z)), 0.7f);
}

// The perceived colour and the edge and point responses of each pixel of one tile.
struct Percept {
  enum { kLightness, kA, kB, kEdge, kPoint, kCount };
  std::array<Plane, kCount> planes;

  HWY_INLINE Float at(int plane, int pixel) const { return load(&planes[plane][pixel]); }
  HWY_INLINE Vec3 color(int pixel) const { return {at(kLightness, pixel), at(kA, pixel), at(kB, pixel)}; }
};

Percept perceive(const MarginedTile& tile, const FlipFilters& filters) {
  const mat3 rgb_from_opponent = glm::inverse(opponent_from_rgb());
  const mat3 xyz_from_rgb = relative_xyz_from_rgb();
  const std::array<Plane, 3> opponent = opponent_colors(tile);
  const Filtered achromatic(opponent[0], filters.achromatic);
  const Filtered red_green(opponent[1], filters.red_green);
  const Filtered wide(opponent[2], filters.blue_yellow_wide);
  const Filtered narrow(opponent[2], filters.blue_yellow_narrow);
  const Filtered smooth(opponent[0], filters.smooth);
  const Filtered edge(opponent[0], filters.edge);
  const Filtered point(opponent[0], filters.point);

  Percept percept;
  percept.planes.fill(Plane(kSide * kSide));
  for (int i = 0; i < kSide * kSide; i += kLanes) {
    const Vec3 blurred(achromatic.at(i, filters.achromatic), red_green.at(i, filters.red_green),
                       mix(narrow.at(i, filters.blue_yellow_narrow), wide.at(i, filters.blue_yellow_wide),
                           filters.blue_yellow_wide_share));
    const Vec3 lab = hunt_lab(transform(xyz_from_rgb, min(max(transform(rgb_from_opponent, blurred), 0.0f), 1.0f)));
    store(lab.x, &percept.planes[Percept::kLightness][i]);
    store(lab.y, &percept.planes[Percept::kA][i]);
    store(lab.z, &percept.planes[Percept::kB][i]);
    store(length(Vec2(edge.at(i, filters.smooth), smooth.at(i, filters.edge))), &percept.planes[Percept::kEdge][i]);
    store(length(Vec2(point.at(i, filters.smooth), smooth.at(i, filters.point))), &percept.planes[Percept::kPoint][i]);
  }
  return percept;
}

}  // namespace

Plane flip_of_tile(const MarginedTile& first, const MarginedTile& second, const FlipFilters& filters) {
  // Colour distances are divided by the greatest one, from green to blue. The first 40% of that range is then mapped to
  // the first 95% of the error scale.
  constexpr float kKnee = 0.4f;
  constexpr float kKneeError = 0.95f;
  const mat3 xyz_from_rgb = relative_xyz_from_rgb();
  const Float greatest_distance = color_distance(hunt_lab(xyz_from_rgb[1]), hunt_lab(xyz_from_rgb[2]));

  const Percept a = perceive(first, filters);
  const Percept b = perceive(second, filters);
  Plane flip(kSide * kSide);
  for (int i = 0; i < kSide * kSide; i += kLanes) {
    const Float distance = color_distance(a.color(i), b.color(i)) / greatest_distance;
    const Float color_error = select(distance < kKnee, distance * (kKneeError / kKnee),
                                     mix(kKneeError, 1.0f, (distance - kKnee) / (1 - kKnee)));
    const Float feature_change = max(abs(a.at(Percept::kEdge, i) - b.at(Percept::kEdge, i)),
                                     abs(a.at(Percept::kPoint, i) - b.at(Percept::kPoint, i)));
    const Float feature_error = sqrt(feature_change / std::numbers::sqrt2_v<float>);
    store(saturate(pow(color_error, 1.0f - feature_error)), &flip[i]);
  }
  return flip;
}

ISOMARCH_LANES_END
