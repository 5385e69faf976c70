#include "texture/pattern/noise.lanes.h"

#include "math/hash.lanes.h"
#include "texture/pattern/noise_constants.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr uint32_t kStrides[3] = {0x8da6b343U, 0xd8163841U, 0xcb1ab31fU};

// Only the high bits are well mixed.
HWY_INLINE Int scramble(Int x) { return (x ^ shift_in_zeros(x, 15)) * 0x2c1b3c6dU; }

HWY_INLINE Int lattice_key(const Vec3& cell, uint32_t seed) {
  return to_int(cell.x) * kStrides[0] + to_int(cell.y) * kStrides[1] + to_int(cell.z) * kStrides[2] + seed;
}

// Perlin's noise with gradients (+-1, +-1, +-1), so that a dot product is three changes of sign.
HWY_INLINE Float gradient_noise(const Vec3& p, uint32_t seed) {
  const Vec3 cell = floor(p);
  const Vec3 f = p - cell;
  const Int key = lattice_key(cell, seed);
  const auto signed_by = [](Float x, Int bits)
                             HWY_ATTR { return float_from_bits(float_bits(x) ^ (bits & 0x80000000U)); };
  const auto corner = [&](uint32_t i, uint32_t j, uint32_t k) HWY_ATTR {
    const Int bits = scramble(key + (i * kStrides[0] + j * kStrides[1] + k * kStrides[2]));
    return signed_by(f.x - static_cast<float>(i), bits) + signed_by(f.y - static_cast<float>(j), bits << 1) +
           signed_by(f.z - static_cast<float>(k), bits << 2);
  };
  const Vec3 s(quintic(f.x), quintic(f.y), quintic(f.z));
  return mix(mix(mix(corner(0, 0, 0), corner(1, 0, 0), s.x), mix(corner(0, 1, 0), corner(1, 1, 0), s.x), s.y),
             mix(mix(corner(0, 0, 1), corner(1, 0, 1), s.x), mix(corner(0, 1, 1), corner(1, 1, 1), s.x), s.y), s.z);
}

// Worley's noise. Distances stop at 1, the nearest that a point outside the 27 cells can be, so there are no seams.
HWY_NOINLINE Float voronoi(Noise::Kind kind, const Vec3& p, uint32_t seed, Float blend) {
  const Vec3 cell = floor(p);
  const Vec3 f = p - cell;
  const Int key = lattice_key(cell, seed);
  Float squares[27];
  Int names[27];
  Float first = 1.0f;
  Float second = 1.0f;
  int n = 0;
  for (int i = -1; i <= 1; i++) {
    for (int j = -1; j <= 1; j++) {
      for (int k = -1; k <= 1; k++, n++) {
        const Int name = scramble(scramble(key + (i * kStrides[0] + j * kStrides[1] + k * kStrides[2])));
        const Vec3 jitter(to_float(name), to_float(name << 10), to_float(name << 20));
        const Vec3 to_point = fma(jitter, 0x1p-32f, Vec3(vec3(i, j, k) + 0.5f) - f);
        names[n] = name;
        squares[n] = dot(to_point, to_point);
        second = min(second, max(first, squares[n]));
        first = min(first, squares[n]);
      }
    }
  }
  if (kind == Noise::Kind::voronoi_distance) return sqrt(first);
  if (kind == Noise::Kind::voronoi_edges) return saturate(kVoronoiEdgeGain * (sqrt(second) - sqrt(first)));
  // For voronoi_cells, blend the random values of the sites that are at most `blend` farther than the nearest.
  const Float reach = min(sqrt(first) + blend, 1.0f);
  Float sum = 0.0f;
  Float total = 0.0f;
  for (n = 0; n < 27; n++) {
    const Float weight = max(reach - sqrt(squares[n]), 0.0f);
    sum = fma(weight, to_float(scramble(names[n])) * 0x1p-32f, sum);
    total += weight;
  }
  return 0.5f + sum / max(total, blend);
}

HWY_INLINE Float octave_value(Noise::Kind kind, const Vec3& p, uint32_t seed, Float blend) {
  if (kind >= Noise::Kind::voronoi_distance && kind <= Noise::Kind::voronoi_cells) return voronoi(kind, p, seed, blend);
  const Float noise = gradient_noise(p, seed);
  return kind == Noise::Kind::ridged ? square(max(1.0f - abs(noise), 0.0f)) : fma(noise, 0.5f, 0.5f);
}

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

Float octave_sum(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active) {
  const Basis basis = basis_of(noise.kind);
  Vec3 p = next_octave(at, 1);
  Float sum = basis.mean;
  float amplitude = first_amplitude(noise);
  width *= basis.fineness;
  for (int octave = 0; octave < noise.octaves && any(active & (width < kFadedWidth)); octave++) {
    const Float value = octave_value(noise.kind, p, octave_seed(noise, octave), cell_blend);
    sum = select(width < kFadedWidth, fma(value - basis.mean, amplitude * kept(width), sum), sum);
    p = next_octave(p, noise.lacunarity);
    width *= noise.lacunarity;
    amplitude *= noise.gain;
  }
  return saturate(sum);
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
  const float strongest = first_amplitude(noise);
  float amplitude = strongest;

  for (int octave = 0; octave < noise.octaves; octave++) {
    const float effort = std::sqrt(amplitude / strongest);
    const float most = std::max(std::round(kMostProbes * effort), 6.0f);
    const float density = std::max(kProbesPerFeature * effort, 2.0f);
    const Float count = clamp(ceil(sides.x * density), 1.0f, most);
    const Float part = 1.0f / count;
    // Probes more than a feature apart give more sampling noise than signal, so the octave is faded out.
    const Float spacing = sides.x * part;
    const Float weight = kept(min(spacing, 1.0f) * part) * saturate(1.5f - 0.5f * spacing) * kept(sides.y) * amplitude;
    const Mask lanes = active & (weight > 0.0f);
    if (!any(lanes)) break;
    const Float blend = clamp(0.7f * max(spacing, sides.y), 1e-5f, 0.3f);
    Float probes = 0.0f;
    for (int i = 0, turns = most_turns(count, lanes); i < turns; i++) {
      const Float value =
          octave_value(noise.kind, fma(line, middle_of_part(i, part), p), octave_seed(noise, octave), blend);
      probes += select(static_cast<float>(i) < count, value - basis.mean, 0.0f);
    }
    sum = select(lanes, fma(probes, weight * part, sum), sum);
    p = next_octave(p, noise.lacunarity);
    line = turned(line) * noise.lacunarity;
    sides = sides * noise.lacunarity;
    amplitude *= noise.gain;
  }
  return saturate(sum);
}

ISOMARCH_LANES_END
