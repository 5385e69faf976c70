// Reading a pyramid's texels, and interpolating within one level.
#pragma once

#include "math/vector.lanes.h"
#include "texture/image/pyramid.h"

ISOMARCH_LANES_BEGIN

// A colour in linear light, with premultiplied alpha.
struct Rgba {
  Vec3 color;
  Float alpha;
};

HWY_INLINE Rgba rgba(const vec4& v) { return {vec3(v), v.a}; }
HWY_INLINE Rgba operator+(const Rgba& a, const Rgba& b) { return {a.color + b.color, a.alpha + b.alpha}; }
HWY_INLINE Rgba operator-(const Rgba& a, const Rgba& b) { return {a.color - b.color, a.alpha - b.alpha}; }
HWY_INLINE Rgba operator*(const Rgba& a, Float s) { return {a.color * s, a.alpha * s}; }
HWY_INLINE Rgba fma(const Rgba& a, Float s, const Rgba& b) {
  return {fma(a.color, s, b.color), fma(a.alpha, s, b.alpha)};
}
HWY_INLINE Rgba mix(const Rgba& a, const Rgba& b, Float amount) { return fma(b - a, amount, a); }
HWY_INLINE Rgba select(Mask m, const Rgba& a, const Rgba& b) {
  return {select(m, a.color, b.color), select(m, a.alpha, b.alpha)};
}
HWY_INLINE Rgba clamp(const Rgba& a, const vec4& low, const vec4& high) {
  return {min(max(a.color, vec3(low)), vec3(high)), clamp(a.alpha, low.a, high.a)};
}

// The size and memory layout of a pyramid level. Each lane may be reading a different level.
struct Level {
  Vec2 size;
  Int stride, origin;
};

// `across` and `down` count the halvings of width and height. Each is a whole number from 0 to the last level.
HWY_INLINE Level level_at(const Pyramid& pyramid, Float across, Float down) {
  const auto halved = [](int side, Int times) HWY_ATTR {
    return max(floor(static_cast<float>(side) * float_from_bits((127 - times) << 23)), 1.0f);
  };
  const Int i = to_int(across);
  const Int j = to_int(down);
  const Vec2 size(halved(pyramid.width, i), halved(pyramid.height, j));
  return {size, to_int(size.x) + 2 * Pyramid::kApron, gather(pyramid.origins.data(), i + j * pyramid.level_row)};
}

HWY_INLINE Level finest_level(const Pyramid& pyramid) {
  return {vec2(pyramid.width, pyramid.height), pyramid.width + 2 * Pyramid::kApron, pyramid.origins[0]};
}

// Wraps a coordinate into 0..1. The coordinate must be finite.
HWY_INLINE Float wrapped(Float u, Wrap wrap) {
  if (wrap == Wrap::repeat) return fract(u);
  return wrap == Wrap::mirror ? abs(u - 2.0f * round(0.5f * u)) : saturate(u);
}
HWY_INLINE Vec2 wrapped(const Vec2& uv, const Pyramid& pyramid) {
  return {wrapped(uv.x, pyramid.wrap[0]), wrapped(uv.y, pyramid.wrap[1])};
}

HWY_INLINE Int texel_index(const Level& level, const Vec2& texel) {
  return level.origin + to_int(texel.y) * level.stride + to_int(texel.x);
}

// Loads the 32-bit words at index and index + 1. A gather's cost depends on the number of elements, so both are loaded
// as one 64-bit element.
HWY_INLINE void gather_pair(const int32_t* base, Int index, Int& left, Int& right) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_SSE4 || !HWY_ARCH_X86
  left = gather(base, index);
  right = gather(base + 1, index);
#elif HWY_TARGET == HWY_AVX2
  // Plain loads are quicker than AVX2's gathers on most processors that have nothing newer.
  int32_t at[kLanes];
  store(index, at);
  const auto two = [&](int lane) HWY_ATTR {
    const __m128i first = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(base + at[lane]));
    return _mm_loadh_pi(_mm_castsi128_ps(first), reinterpret_cast<const __m64*>(base + at[lane + 1]));
  };
  const __m256 low = _mm256_set_m128(two(4), two(0));
  const __m256 high = _mm256_set_m128(two(6), two(2));
  left.raw.raw = _mm256_castps_si256(_mm256_shuffle_ps(low, high, _MM_SHUFFLE(2, 0, 2, 0)));
  right.raw.raw = _mm256_castps_si256(_mm256_shuffle_ps(low, high, _MM_SHUFFLE(3, 1, 3, 1)));
#else
  const hn::Repartition<int64_t, IntTag> wide;
  const hn::Repartition<uint64_t, IntTag> wide_unsigned;
  const auto indices = hn::BitCast(wide_unsigned, index.raw);
  const auto pairs_at = [&](auto words) HWY_ATTR {
    const auto bytes = hn::BitCast(wide, hn::ShiftLeft<2>(words));
    return hn::BitCast(wide_unsigned, hn::GatherOffset(wide, reinterpret_cast<const int64_t*>(base), bytes));
  };
  const auto even = pairs_at(hn::And(indices, hn::Set(wide_unsigned, 0xffffffffU)));
  const auto odd = pairs_at(hn::ShiftRight<32>(indices));
  left = hn::OddEven(hn::BitCast(IntTag(), hn::ShiftLeft<32>(odd)), hn::BitCast(IntTag(), even));
  right = hn::OddEven(hn::BitCast(IntTag(), odd), hn::BitCast(IntTag(), hn::ShiftRight<32>(even)));
#endif
}

// The sRGB curve to within 6e-6, a fiftieth of the least 8-bit step. This is several times faster than a table.
HWY_INLINE Float decode_srgb(Float x) {
  Float curve = fma(x, 0.0764200617f, -0.327135757f);
  curve = fma(fma(fma(curve, x, 0.612126631f), x, -0.709621652f), x, 0.821160411f);
  curve = fma(fma(fma(curve, x, 0.491294118f), x, 0.0348913811f), x, 0.000864805688f);
  return select(x <= 0.04045f, x * (1 / 12.92f), curve);
}

template <size_t kCount>
HWY_INLINE Rgba unpack(Int bits, const std::array<BitField, kCount>& fields, bool srgb) {
  const auto field = [&](const BitField& place) HWY_ATTR {
    return to_float(shift_in_zeros(bits, place.shift) & place.mask) * (1.0f / place.one);
  };
  Vec3 color(field(fields[0]), field(fields[1]), field(fields[2]));
  if (srgb) color = {decode_srgb(color.x), decode_srgb(color.y), decode_srgb(color.z)};
  if constexpr (kCount == 3) return {color, 1.0f};
  return Rgba{color, 1.0f} * field(fields.back());
}

// The texel at an index times one weight, plus its right-hand neighbour times the other.
HWY_INLINE Rgba weighted_pair(const Pyramid& pyramid, Int index, Float left_weight, Float right_weight) {
  Int left;
  Int right;
  gather_pair(pyramid.planes[0].get(), index, left, right);
  const bool srgb = pyramid.packed_srgb;
  if (pyramid.format == Pyramid::Format::packed_opaque) {
    return fma(unpack(left, kOpaqueFields, srgb), left_weight, unpack(right, kOpaqueFields, srgb) * right_weight);
  }
  if (pyramid.format == Pyramid::Format::packed_alpha) {
    return fma(unpack(left, kAlphaFields, srgb), left_weight, unpack(right, kAlphaFields, srgb) * right_weight);
  }
  const auto plane = [&](int channel) HWY_ATTR {
    if (channel > 0) gather_pair(pyramid.planes[channel].get(), index, left, right);
    return fma(float_from_bits(left), left_weight, float_from_bits(right) * right_weight);
  };
  Rgba result{Vec3(plane(0)), left_weight + right_weight};
  if (pyramid.channels > 1) result.color = {result.color.x, plane(1), plane(2)};
  if (pyramid.channels > 3) result.alpha = plane(3);
  return result;
}

// The index of the top left of the four texels around a point, and the point's fractional position among them.
struct TexelCell {
  Int index;
  Vec2 fraction;
};

HWY_INLINE TexelCell cell_around(const Pyramid& pyramid, const Level& level, const Vec2& uv) {
  const Vec2 position = wrapped(uv, pyramid) * level.size - Vec2(Float(0.5f));
  const Vec2 corner = floor(position);
  return {texel_index(level, corner), position - corner};
}

HWY_INLINE Rgba bilinear(const Pyramid& pyramid, const Level& level, const TexelCell& cell) {
  const Float left = 1.0f - cell.fraction.x;
  return mix(weighted_pair(pyramid, cell.index, left, cell.fraction.x),
             weighted_pair(pyramid, cell.index + level.stride, left, cell.fraction.x), cell.fraction.y);
}

ISOMARCH_LANES_END
