// The footprint, which is the patch of a texture that one pixel covers, and the helpers that the filters share.
#pragma once

#include "math/color.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

// The parallelogram `at + s dx + t dy`, for s and t in -1/2..1/2. dx and dy are the screen-space derivatives of the
// coordinates: the columns of their Jacobian.
struct Footprint {
  Vec3 at, dx, dy;
};

HWY_INLINE Vec2 xy(const Vec3& v) { return {v.x, v.y}; }

HWY_INLINE Footprint transform(const mat3& m, const Footprint& f) {
  return {transform(m, f.at), transform(m, f.dx), transform(m, f.dy)};
}

// Replaces a NaN by 0, and clamps the value so that a product of four such numbers is finite.
HWY_INLINE Float tamed(Float x) { return select(abs(x) >= 0.0f, clamp(x, -1e9f, 1e9f), 0.0f); }
HWY_INLINE Vec3 tamed(const Vec3& v) { return {tamed(v.x), tamed(v.y), tamed(v.z)}; }
HWY_INLINE Vec2 tamed(const Vec2& v) { return {tamed(v.x), tamed(v.y)}; }
HWY_INLINE Footprint tamed(const Footprint& f) { return {tamed(f.at), tamed(f.dx), tamed(f.dy)}; }

// Each lane wants `count` iterations of a loop. Returns the greatest count among the active lanes, and at least 1.
HWY_INLINE int most_turns(Float count, Mask active) {
  return any(active & (count > 1.0f)) ? static_cast<int>(greatest_lane(select(active, count, 1.0f))) : 1;
}

// The middle of part i, when -1/2..1/2 is cut into equal parts of the given length.
HWY_INLINE Float middle_of_part(int i, Float part) { return fma(static_cast<float>(i) + 0.5f, part, -0.5f); }

HWY_INLINE Footprint point_of(const Footprint& f) { return {f.at, vec3(0), vec3(0)}; }

// Returns the part of a footprint whose centre is at (s, t) = `centre` and whose sides are scaled by `share`.
HWY_INLINE Footprint part_of(const Footprint& f, const Vec2& centre, const Vec2& share) {
  return {fma(f.dx, centre.x, fma(f.dy, centre.y, f.at)), f.dx * share.x, f.dy * share.y};
}

// The principal axes of a footprint: two perpendicular sides with the same covariance as dx and dy. The longer of dx
// and dy is not the major axis unless the two are already perpendicular.
template <class Vec>
struct Axes {
  Vec major, minor;
};

template <class Vec>
HWY_INLINE Axes<Vec> principal_axes(const Vec& dx, const Vec& dy) {
  // Find the major eigenvector of the 2 x 2 Gram matrix G of dx and dy. It is the longer row of G - lambda I, where
  // lambda is the smaller eigenvalue.
  const Float scale = 1.0f / max(dot(dx, dx) + dot(dy, dy), 1e-30f);
  const Float gap = 0.5f * (dot(dx, dx) - dot(dy, dy)) * scale;
  const Float mixed = dot(dx, dy) * scale;
  const Float lead = abs(gap) + sqrt(gap * gap + mixed * mixed) + 1e-9f;
  const Vec2 turn = select(gap >= 0.0f, Vec2(lead, mixed), Vec2(mixed, lead)) / sqrt(lead * lead + mixed * mixed);
  // Rotate the pair (dx, dy) by that eigenvector, which keeps its covariance.
  return {dx * turn.x + dy * turn.y, dy * turn.x - dx * turn.y};
}

// One of several weighted alternatives, identified by `name`. take_heaviest() returns each lane's heaviest one and sets
// its weight to 0. A loop that takes them in this order lets each lane skip its zero-weight alternatives, whichever
// ones the other lanes need.
struct Choice {
  Float weight;
  Int name;
};

HWY_INLINE Choice take_heaviest(Float* weights, const Int* names, int count) {
  Choice best{weights[0], names[0]};
  Int place = 0;
  for (int i = 1; i < count; i++) {
    const Mask heavier = weights[i] > best.weight;
    best = {select(heavier, weights[i], best.weight), select(heavier, names[i], best.name)};
    place = select(heavier, Int(i), place);
  }
  for (int i = 0; i < count; i++) weights[i] = select(place == i, 0.0f, weights[i]);
  return best;
}

// Like smoothstep on 0..1, with a continuous second derivative too.
HWY_INLINE Float quintic(Float x) { return x * x * x * fma(fma(x, 6.0f, -15.0f), x, 10.0f); }

// Converts a colour to a number, its luminance. The formula is arranged so that a grey keeps its exact value.
HWY_INLINE Float as_number(const Vec3& color) {
  return fma(color.x - color.y, kLuminanceWeights.x, fma(color.z - color.y, kLuminanceWeights.z, color.y));
}

ISOMARCH_LANES_END
