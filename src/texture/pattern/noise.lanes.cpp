#include "texture/pattern/noise.lanes.h"

#include <bit>

#include "math/hash.lanes.h"
#include "texture/pattern/noise_constants.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr uint32_t kStrides[3] = {0x8da6b343U, 0xd8163841U, 0xcb1ab31fU};

// Only the high bits are well mixed.
HWY_INLINE Int scramble(Int x) { return (x ^ shift_in_zeros(x, 15)) * 0x2c1b3c6dU; }

// A point, as a cell of the unit lattice and a place within it.
struct LatticePoint {
  Int key;      // names the cell; the next cell along an axis has a key that is greater by that axis's stride
  Vec3 within;  // in 0..1
};

HWY_INLINE LatticePoint on_lattice(const Vec3& p, uint32_t seed) {
  // Adding kShift leaves a whole number in the float's low bits, which is quicker than converting it. That holds up to
  // 2^22, beyond which a float cannot tell places within a cell apart.
  constexpr float kShift = 0x1.8p23f;
  constexpr uint32_t kShiftKey = std::bit_cast<uint32_t>(kShift) * (kStrides[0] + kStrides[1] + kStrides[2]);
  const Vec3 cell = floor(p);
  return {(float_bits(cell.x + kShift) * kStrides[0] + float_bits(cell.y + kShift) * kStrides[1]) +
              (float_bits(cell.z + kShift) * kStrides[2] + (seed - kShiftKey)),
          p - cell};
}

// Perlin's noise with gradients (+-1, +-1, +-1), whose signs are the top three bits of each corner's hash. It is
// computed in three stages, so that a caller with several points can run each stage for all of them.
class GradientNoise {
 public:
  HWY_INLINE void hash_corners(const LatticePoint& point) {
    fades_ = {quintic(point.within.x), quintic(point.within.y), quintic(point.within.z)};
#pragma GCC unroll 8
    for (uint32_t n = 0; n < 8; n++) {
      hashes_[n] =
          scramble(point.key + ((n & 1U) * kStrides[0] + (n >> 1U & 1U) * kStrides[1] + (n >> 2U) * kStrides[2]));
    }
  }

  // Read as a float, a hash's first bit alone is a sign, its second is 2 and its third is 2^-63. So a corner's dot
  // product is +-x + (y - 2 y or y - 0), and likewise for z. The terms y + z, which need no hash, are left to value().
  HWY_INLINE void blend_edges(const LatticePoint& point) {
    const Vec3& f = point.within;
    const Float x[2] = {f.x, f.x - 1.0f};
    const Float y[2] = {f.y, f.y - 1.0f};
    const Float z[2] = {f.z * 0x1p64f, fma(f.z, 0x1p64f, -0x1p64f)};
    const auto corner = [&](int n) HWY_ATTR {
      const Int bits = hashes_[n];
      return float_from_bits(float_bits(x[n % 2]) ^ (bits & 0x80000000U)) -
             y[n / 2 % 2] * float_from_bits(bits & 0x40000000U) - z[n / 4] * float_from_bits(bits & 0x20000000U);
    };
#pragma GCC unroll 4
    for (int n = 0; n < 4; n++) edges_[n] = mix(corner(2 * n), corner(2 * n + 1), fades_.x);
  }

  HWY_INLINE Float value(const LatticePoint& point) const {
    return (point.within.y - fades_.y) + (point.within.z - fades_.z) +
           mix(mix(edges_[0], edges_[1], fades_.y), mix(edges_[2], edges_[3], fades_.y), fades_.z);
  }

 private:
  Vec3 fades_;
  Int hashes_[8];
  Float edges_[4];  // the values on the cell's four edges along x
};

HWY_INLINE Float gradient_noise(const Vec3& p, uint32_t seed) {
  const LatticePoint point = on_lattice(p, seed);
  GradientNoise noise;
  noise.hash_corners(point);
  noise.blend_edges(point);
  return noise.value(point);
}

// The three cells about a point along one axis: its own, the nearer neighbour and the farther one.
struct CellsAlong {
  Int keys[3];       // relative to the point's own cell
  Float middles[3];  // relative to the point
  Float gaps[3];     // the squared distance from the point to the cell

  HWY_INLINE CellsAlong(Float within, uint32_t stride) {
    const Mask upper = within > 0.5f;
    const Float side = select(upper, Float(1.0f), -1.0f);
    const Float edge = min(within, 1.0f - within);
    keys[0] = 0;
    keys[1] = select(upper, Int(stride), Int(0U - stride));
    keys[2] = keys[0] - keys[1];
    middles[0] = 0.5f - within;
    middles[1] = (0.5f + side) - within;
    middles[2] = (0.5f - side) - within;
    gaps[0] = 0.0f;
    gaps[1] = square(edge);
    gaps[2] = square(1.0f - edge);
  }
};

// Worley's noise. Distances stop at 1, the nearest that a point outside the 27 cells can be, so there are no seams.
HWY_NOINLINE Float voronoi(Noise::Kind kind, const LatticePoint& point, Float blend, Mask active) {
  // The nine rows of cells along z, nearest first. The last five are often too far away to matter.
  static constexpr int kRows[9][2] = {{0, 0}, {0, 1}, {1, 0}, {1, 1}, {0, 2}, {2, 0}, {1, 2}, {2, 1}, {2, 2}};
  // Rounding can put a site this little outside its cell.
  constexpr float kSlack = 1e-5f;
  const CellsAlong x(point.within.x, kStrides[0]);
  const CellsAlong y(point.within.y, kStrides[1]);
  const CellsAlong z(point.within.z, kStrides[2]);
  Float squares[27];
  Int names[27];
  Float first = 1.0f;
  Float second = 1.0f;
  Float limit = 1.0f;  // a site whose squared distance is above this cannot change the value
  int sites = 0;
  for (int row = 0; row < 9; row++) {
    const auto [i, j] = kRows[row];
    if (row == 4) {
      limit = kind == Noise::Kind::voronoi_distance ? first
              : kind == Noise::Kind::voronoi_edges  ? second
                                                    : min(square(sqrt(first) + blend), 1.0f);
    }
    if (row >= 4 && !any(active & (x.gaps[i] + y.gaps[j] < limit + kSlack))) continue;
    const Int key = point.key + x.keys[i] + y.keys[j];
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++, sites++) {
      const Int name = scramble(scramble(key + z.keys[k]));
      const Vec3 jitter(to_float(name), to_float(name << 10), to_float(name << 20));
      const Vec3 to_site = fma(jitter, 0x1p-32f, {x.middles[i], y.middles[j], z.middles[k]});
      names[sites] = name;
      squares[sites] = dot(to_site, to_site);
      second = min(second, max(first, squares[sites]));
      first = min(first, squares[sites]);
    }
  }
  if (kind == Noise::Kind::voronoi_distance) return sqrt(first);
  if (kind == Noise::Kind::voronoi_edges) return saturate(kVoronoiEdgeGain * (sqrt(second) - sqrt(first)));
  // For voronoi_cells, blend the random values of the sites that are at most `blend` farther than the nearest.
  const Float reach = min(sqrt(first) + blend, 1.0f);
  Float sum = 0.0f;
  Float total = 0.0f;
  for (int n = 0; n < sites; n++) {
    const Float weight = max(reach - sqrt(squares[n]), 0.0f);
    sum = fma(weight, to_float(scramble(names[n])) * 0x1p-32f, sum);
    total += weight;
  }
  return 0.5f + sum / max(total, blend);
}

// Adds weighted samples of a noise, less its mean, to sums.
//
// One sample is a long chain of dependent instructions, during which the processor would have little else to do. So
// samples are first listed, and then go through each stage together.
class SampleList {
 public:
  HWY_INLINE SampleList(Noise::Kind kind, float mean) : kind_(kind), mean_(mean) {}

  // A lane whose weight is 0 may hold any point. `blend` is for Voronoi cells.
  HWY_INLINE void add(const Vec3& p, uint32_t seed, Float weight, Float blend, Float& sum) {
    // Each vector is stored alone, because GCC copies a whole struct in small pieces.
    const LatticePoint point = on_lattice(p, seed);
    Sample& sample = listed_[count_++];
    sample.point.key = point.key;
    sample.point.within.x = point.within.x;
    sample.point.within.y = point.within.y;
    sample.point.within.z = point.within.z;
    sample.weight = weight;
    sample.blend = blend;
    sample.sum = &sum;
    if (count_ == kMostListed) finish();
  }

  // Brings the sums up to date.
  HWY_INLINE void finish() {
    read();
    count_ = 0;
  }

 private:
  static constexpr int kMostListed = 16;
  struct Sample {
    LatticePoint point;
    Float weight, blend;
    Float* sum;
  };

  HWY_NOINLINE void read() {
    // Local copies tell the compiler that no store changes them.
    const Noise::Kind kind = kind_;
    const float mean = mean_;
    const int count = count_;
    const auto add_to_sum = [&](const Sample& sample, Float value) HWY_ATTR {
      *sample.sum += select(sample.weight > 0.0f, (value - mean) * sample.weight, 0.0f);
    };
    if (kind >= Noise::Kind::voronoi_distance && kind <= Noise::Kind::voronoi_cells) {
      for (int i = 0; i < count; i++) {
        add_to_sum(listed_[i], voronoi(kind, listed_[i].point, listed_[i].blend, listed_[i].weight > 0.0f));
      }
      return;
    }
    GradientNoise noises[kMostListed];
    for (int i = 0; i < count; i++) noises[i].hash_corners(listed_[i].point);
    for (int i = 0; i < count; i++) noises[i].blend_edges(listed_[i].point);
    for (int i = 0; i < count; i++) {
      const Float noise = noises[i].value(listed_[i].point);
      add_to_sum(listed_[i],
                 kind == Noise::Kind::ridged ? square(max(1.0f - abs(noise), 0.0f)) : fma(noise, 0.5f, 0.5f));
    }
  }

  Noise::Kind kind_;
  float mean_;
  int count_ = 0;
  Sample listed_[kMostListed];
};

// Returns the fraction of an octave's amplitude that survives a box filter. The width is in units of the feature size.
HWY_INLINE Float kept(Float width) { return 1.0f - smoothstep(width * (1 / kFadedWidth)); }

// Every octave is rotated, so that no noise lattice lines up with a floor, a wall or another octave.
HWY_INLINE Vec3 turned(const Vec3& v) {
  return transform(mat3(0.36f, 0.8f, -0.48f, 0.48f, -0.6f, -0.64f, -0.8f, 0.0f, -0.6f) *
                       mat3(0.96f, 0.0f, 0.28f, 0.0f, 1.0f, 0.0f, -0.28f, 0.0f, 0.96f),
                   v);
}
HWY_INLINE Vec3 next_octave(const Vec3& p, float scale) { return fma(turned(p), scale, vec3(0.37f, 0.71f, 0.19f)); }
uint32_t octave_seed(const Noise& noise, int octave) { return (noise.seed * 64 + octave + 1) * 0x9e3779b9U; }

void octave_sums(const Noise& noise, std::span<NoiseSpot> spots, float cell_blend) {
  const Basis basis = basis_of(noise.kind);
  for (NoiseSpot& spot : spots) {
    spot.width = select(spot.active, spot.width * basis.fineness, kFadedWidth);
    spot.value = basis.mean;
  }
  SampleList samples(noise.kind, basis.mean);
  float amplitude = first_amplitude(noise);
  float scale = 1;
  bool shows = true;
  for (int octave = 0; octave < noise.octaves && shows; octave++) {
    shows = false;
    for (NoiseSpot& spot : spots) {
      const Float width = spot.width * scale;
      spot.width = width;
      if (!any(width < kFadedWidth)) continue;
      shows = true;
      const Vec3 p = next_octave(spot.at, scale);
      spot.at = {p.x, p.y, p.z};
      samples.add(p, octave_seed(noise, octave), amplitude * kept(width), cell_blend, spot.value);
    }
    scale = noise.lacunarity;
    amplitude *= noise.gain;
  }
  samples.finish();
  for (NoiseSpot& spot : spots) spot.value = saturate(spot.value);
}

HWY_INLINE Float octave_sum(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active) {
  NoiseSpot spot{{at.x, at.y, at.z}, width, active, 0.0f};
  octave_sums(noise, {&spot, 1}, cell_blend);
  return spot.value;
}

HWY_INLINE Float triangle(Float x) { return abs(2.0f * fract(x) - 1.0f); }

// Sharp veins and fainter ones that cross them, in a cloudy stone. 1 is the middle of a vein.
Float marble(const Noise& noise, const Vec3& at, Float width, Mask active) {
  const Float turbulence = octave_sum(noise, at * 0.8f, width * 0.8f, 1, active);
  const Float patches = saturate(fma(gradient_noise(next_octave(at, 0.9f), ~noise.seed), 1.1f, 0.6f));
  const Float main = triangle(fma(turbulence, kMarbleTurbulence, dot(at, vec3(0.6f, 0.48f, 0.64f) * kMarbleVeins)));
  const Float faint =
      triangle(fma(turbulence, -2 * kMarbleTurbulence, dot(at, vec3(-0.8f, 0.36f, 0.48f) * kMarbleVeins)));
  const auto sixteenth_power = [](Float x) HWY_ATTR { return square(square(square(square(x)))); };
  const Float veins = patches * fma(sixteenth_power(main), 0.7f, 0.3f * main * main * main);
  return saturate(veins + 0.4f * (1.0f - patches) * sixteenth_power(faint) + 0.15f * turbulence * turbulence);
}

// Models a trunk along u, slightly askew so that flat cuts show arches. 1 is the dark wood at the end of a growth ring.
Float wood(const Noise& noise, const Vec3& at, Float width, Mask active) {
  const Float turbulence = octave_sum(noise, at * vec3(0.25f, 1, 1), width, 1, active);
  const Float radius = length(Vec2(at.y, fma(triangle(at.x * 0.1f), 0.5f, at.z + 0.4f)));
  const Float year = fract(fma(turbulence, kWoodTurbulence, radius * kWoodRings));
  const Float ring = min(year * year * (1 / 0.7225f), (1.0f - year) * (1 / 0.15f));
  const Float fibres = gradient_noise(next_octave(at * vec3(0.04f, 1, 1), kWoodFibres), ~noise.seed);
  return saturate(fma(ring, 0.6f, fma(fibres, 0.25f * kept(width * kWoodFibres), 0.35f * turbulence)));
}

}  // namespace

Float noise_at(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active) {
  if (noise.kind == Noise::Kind::marble) return marble(noise, at, width, active);
  if (noise.kind == Noise::Kind::wood) return wood(noise, at, width, active);
  return octave_sum(noise, at, width, cell_blend, active);
}

void noise_at(const Noise& noise, std::span<NoiseSpot> spots, float cell_blend) {
  if (!noise.figured()) return octave_sums(noise, spots, cell_blend);
  for (NoiseSpot& spot : spots) {
    spot.value = any(spot.active) ? noise_at(noise, spot.at, spot.width, cell_blend, spot.active) : 0.0f;
  }
}

Float noise_near_range(const Noise& noise, const Vec3& at, Float width, Float low, Float high, Mask active) {
  // An octave and all those after it seldom add up to more than this share of its amplitude: three standard deviations.
  constexpr float kSwing = 0.5f;
  Vec3 p = next_octave(at, 1);
  float amplitude = first_amplitude(noise);
  Float sum = kSmoothBasis.mean;
  Float weight = select(active, kept(width), 0.0f);
  for (int octave = 0; octave < noise.octaves && any(weight > 0.0f); octave++) {
    const Float value = gradient_noise(p, octave_seed(noise, octave));
    sum = select(weight > 0.0f, fma(value, 0.5f * amplitude * weight, sum), sum);
    p = next_octave(p, noise.lacunarity);
    width *= noise.lacunarity;
    amplitude *= noise.gain;
    const Float swings_away = max(low - sum, sum - high) * (1 / (kSwing * amplitude));
    weight = select(weight > 0.0f, kept(width) * saturate(3.0f - 3.0f * swings_away), 0.0f);
  }
  return saturate(sum);
}

Float noise_over(const Noise& noise, const Footprint& footprint, Mask active) {
  // These two limits apply to the first octave. Octaves of lower amplitude get fewer probes (point samples).
  constexpr float kMostProbes = 64;
  constexpr float kProbesPerFeature = 5;
  const Basis basis = basis_of(noise.kind);
  const Axes<Vec3> axes = principal_axes(footprint.dx, footprint.dy);
  Vec3 p = next_octave(footprint.at, 1);
  Vec3 line = turned(axes.major);
  Vec2 sides = Vec2(length(axes.major), length(axes.minor)) * basis.fineness;
  Float sum = basis.mean;
  SampleList samples(noise.kind, basis.mean);
  const float strongest = first_amplitude(noise);
  float amplitude = strongest;

  for (int octave = 0; octave < noise.octaves; octave++) {
    Float count = 1.0f;
    Float part = 1.0f;
    if (any(active & (sides.x * kProbesPerFeature > 1.0f))) {
      const float effort = std::sqrt(amplitude / strongest);
      const float most = std::max(std::floor(kMostProbes * effort + 0.5f), 6.0f);
      const float density = std::max(kProbesPerFeature * effort, 2.0f);
      count = clamp(ceil(sides.x * density), 1.0f, most);
      part = 1.0f / count;
    }
    // Probes more than a feature apart give more sampling noise than signal, so the octave is faded out.
    const Float spacing = sides.x * part;
    const Float weight = kept(min(spacing, 1.0f) * part) * saturate(1.5f - 0.5f * spacing) * kept(sides.y) * amplitude;
    const Mask lanes = active & (weight > 0.0f);
    if (!any(lanes)) break;
    const Float blend = clamp(0.7f * max(spacing, sides.y), 1e-5f, 0.3f);
    for (int i = 0, turns = most_turns(count, lanes); i < turns; i++) {
      samples.add(fma(line, middle_of_part(i, part), p), octave_seed(noise, octave),
                  select(lanes & (static_cast<float>(i) < count), weight * part, 0.0f), blend, sum);
    }
    p = next_octave(p, noise.lacunarity);
    line = turned(line) * noise.lacunarity;
    sides = sides * noise.lacunarity;
    amplitude *= noise.gain;
  }
  samples.finish();
  return saturate(sum);
}

ISOMARCH_LANES_END
