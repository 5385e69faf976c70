// The Mandelbulb of Daniel White and Paul Nylander, with the Hubbard-Douady distance estimate.
#include <algorithm>
#include <cmath>

#include "field/primitives/primitives.lanes.h"
#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Float product(Float a, Float b) { return a * b; }
HWY_INLINE Vec2 product(const Vec2& a, const Vec2& b) { return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }

// Raises a real or complex number to an integer power of at least 1, by repeated squaring.
template <typename Number>
HWY_INLINE Number whole_power(const Number& base, unsigned exponent) {
  Number result = base;
#pragma GCC unroll 3
  for (unsigned bit = std::bit_floor(exponent) >> 1U; bit != 0; bit >>= 1U) {
    result = product(result, result);
    if ((exponent & bit) != 0) result = product(result, base);
  }
  return result;
}

struct Raised {
  Vec3 z;       // z^power: the radius raised, and both angles multiplied
  Float lower;  // radius^(power - 1)
};

// Multiplying an angle by a whole number is raising a complex number to it, which needs no trigonometry.
HWY_INLINE Raised raise_whole(const Vec3& z, Float radius, unsigned power) {
  const Float across = length(Vec2(z.x, z.z));
  const Vec2 polar = whole_power(Vec2(z.y, across), power);
  const Vec2 azimuth = whole_power(Vec2(z.z, z.x) / max(across, 1e-18f), power);
  return {{polar.y * azimuth.y, polar.x, polar.y * azimuth.x}, whole_power(radius, power - 1)};
}

Raised raise_any(const Vec3& z, Float radius, float power) {
  const Float polar = power * atan2(length(Vec2(z.x, z.z)), z.y);
  const Float azimuth = power * atan2(z.x, z.z);
  const Float lower = pow(radius, power - 1);
  const Float across = sin(polar);
  return {Vec3(across * sin(azimuth), cos(polar), across * cos(azimuth)) * (lower * radius), lower};
}

// `trap`, if given, is lowered to the least radius of each orbit.
HWY_INLINE void iterate(const Mandelbulb bulb, const Query& query, Floats& out, Floats* trap) {
  constexpr float kOuterRadius = 2;
  // A high power must escape sooner, or the radius's square would overflow.
  const float escape = bulb.power <= 15 ? 16 : std::exp2(60 / bulb.power);
  const auto whole = static_cast<unsigned>(bulb.power);
  const bool is_whole = whole >= 2 && static_cast<float>(whole) == bulb.power;

  Points z;
  Floats radius;
  Floats slope;
  LaneSet running = 0;
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 p = load(query.position, i);
    store(p, z, i);
    store(length(p), radius, i);
    store(1.0f, slope, i);
    running |= lanes_of(length(p) <= std::min(kOuterRadius, escape), i);
  }
  running &= query.wanted;

  // The inner loop runs over the SIMD vectors, so that the CPU can overlap their long chains of dependent instructions.
  for (int iteration = 0; iteration < bulb.iterations && running != 0; iteration++) {
    const LaneSet before = running;
    for (const int i : vectors_in(before)) {
      const Mask live = load(before, i);
      const Float old_radius = load(radius, i);
      const Float old_slope = load(slope, i);
      const Vec3 old_z = load(z, i);
      const Raised raised = is_whole ? raise_whole(old_z, old_radius, whole) : raise_any(old_z, old_radius, bulb.power);
      const Vec3 next = raised.z + load(query.position, i);
      const Float next_radius = length(next);
      store(select(live, next, old_z), z, i);
      store(select(live, next_radius, old_radius), radius, i);
      store(select(live, min(bulb.power * raised.lower * old_slope + 1.0f, 1e37f), old_slope), slope, i);
      if (trap != nullptr) store(min(load(*trap, i), min(old_radius, load(radius, i))), *trap, i);
      running &= ~lanes_of(next_radius > escape, i);
    }
  }

  for (int i = 0; i < query.size; i += kLanes) {
    const Float start = length(load(query.position, i));
    const Float r = load(radius, i);
    store(select(start > kOuterRadius, start - 1.307f, 0.5f * r * log(r) / load(slope, i)), out, i);
  }
}

}  // namespace

void evaluate(const Mandelbulb& bulb, const Query& query, Floats& out) {
  // Nearly every bulb has the classic power. Where the compiler knows it, the repeated squaring has no loop.
  constexpr float kClassicPower = 8;
  if (bulb.power != kClassicPower) return iterate(bulb, query, out, nullptr);
  Mandelbulb classic = bulb;
  classic.power = kClassicPower;
  iterate(classic, query, out, nullptr);
}

void find_orbit(const Mandelbulb& bulb, const Query& query, Floats& trap) {
  Floats field;
  fill(trap, 1);
  iterate(bulb, query, field, &trap);
}

ISOMARCH_LANES_END
