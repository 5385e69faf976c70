#include <algorithm>
#include <array>

#include "field/primitives/primitives.lanes.h"
#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

struct Orbit {
  Float field, trap;
};

// The trap is how near the orbit comes to the origin.
HWY_INLINE Orbit follow(const Mandelbox& box, const Vec3& position) {
  const float half_size = box.half_size();
  const float inner = box.min_radius * box.min_radius;
  const float outer = box.fixed_radius * box.fixed_radius;
  const float escape = 1e4f * half_size * half_size;
  const Vec3 p = min(max(position, -50 * half_size), 50 * half_size);
  Vec3 z = p;
  Float slope = 1.0f;
  Float nearest = kInfinity;
  Mask live = every_lane();
  for (int iteration = 0; iteration < box.iterations && any(live); iteration++) {
    const Vec3 folded = min(max(z, -box.fold), box.fold) * 2.0f - z;
    const Float squared = dot(folded, folded);
    const Float gain = box.factor * outer / clamp(squared, inner, outer);
    nearest = select(live, min(nearest, squared), nearest);
    z = select(live, fma(folded, gain, p), z);
    slope = select(live, fma(slope, abs(gain), 1.0f), slope);
    live &= (dot(z, z) < escape) & (slope < 1e20f);
  }
  const Float within = distance(Cuboid{vec3(half_size)}, position);
  return {max((length(z) - std::numbers::sqrt3_v<float> * half_size) / slope, within), sqrt(nearest / outer)};
}

// The solid is the points that are still within the escape radius after the last iteration. The estimate is that of
// Hart, Sandin and Kauffman (1989), measured from that level of the potential.
HWY_INLINE Orbit follow(const Julia& julia, const Vec3& position) {
  const float radius = julia.escape_radius();
  const Vec3 shift(julia.c.y, julia.c.z, julia.c.w);
  // Far away the estimate exceeds the true distance. So it is taken within 1.5 escape radii, and the rest is added.
  const Float beyond = max(length(position) - 1.5f * radius, 0.0f);
  const Vec3 p = position * (1.5f * radius / (1.5f * radius + beyond));
  Float real = p.x;
  Vec3 imaginary(p.y, p.z, 0.0f);
  Float size = length(p);
  Float nearest = size;
  Float slope = 1.0f;
  Float iterations_left = static_cast<float>(julia.iterations);
  Mask live = every_lane();
  for (int iteration = 0; iteration < julia.iterations && any(live); iteration++) {
    // An orbit through the origin has a derivative of 0. The clamp keeps the estimate bounded there.
    slope = select(live, clamp(2.0f * size * slope, 1.0f, 1e30f), slope);
    const Float next_real = square(real) - dot(imaginary, imaginary) + julia.c.x;
    imaginary = select(live, fma(imaginary, 2.0f * real, shift), imaginary);
    real = select(live, next_real, real);
    size = sqrt(square(real) + dot(imaginary, imaginary));
    nearest = min(nearest, size);
    iterations_left -= select(live, Float(1.0f), 0.0f);
    live &= size < 256.0f;
  }
  const Float potential = log(size) - std::log(radius) * exp2(-iterations_left);
  return {0.5f * max(size, radius) * max(potential, -1.0f) / slope + beyond, nearest};
}

// Each level cuts three endless families of square bars out of the cube. The trap is the level whose cut is nearest.
HWY_INLINE Orbit follow(const Menger& sponge, const Vec3& p) {
  constexpr int kFinestLevel = kPrecise ? 32 : 14;  // the lanes resolve no finer one
  const int levels = std::min(sponge.iterations, kFinestLevel);
  Orbit orbit{distance(Cuboid{vec3(sponge.half_size)}, p), 0.0f};
  Real cell = 2 * sponge.half_size;
  for (int level = 1; level <= levels && any(orbit.field < cell / 6); level++, cell /= 3) {
    const Vec3 cells = p * (1 / cell);
    const Vec3 depth = Vec3(Real{1} / 6) - abs(cells - Vec3(round(cells.x), round(cells.y), round(cells.z)));
    const Float cut = cell * largest({min(depth.x, depth.y), min(depth.y, depth.z), min(depth.z, depth.x)});
    orbit.trap = select(cut > orbit.field, static_cast<float>(level) / static_cast<float>(levels), orbit.trap);
    orbit.field = max(orbit.field, cut);
  }
  return orbit;
}

// Each level reflects the point into the sub-tetrahedron at the top corner, and scales that by 2. The field is the
// exact distance. The trap is how near the orbit comes to the centre.
HWY_INLINE Orbit follow(const Sierpinski& gasket, const Vec3& position) {
  constexpr int kFinestLevel = kPrecise ? 49 : 20;
  // The planes halfway between the top corner and each of the others.
  constexpr double kOut = std::numbers::inv_sqrt3;
  constexpr double kUp = std::numbers::sqrt2 * kOut;
  constexpr std::array kMirrors{real3(0, kUp, kOut), real3(0.5, kUp, -kOut / 2), real3(-0.5, kUp, -kOut / 2)};
  Float unit = max(gasket.radius, 1e-9f * largest(abs(position)));
  Vec3 p = position / unit;
  Float nearest = dot(p, p);
  for (int level = 0; level < std::min(gasket.iterations, kFinestLevel); level++) {
    for (const real3& mirror : kMirrors) p = in_front_of(mirror, p);
    p = p * 2.0f - vec3(0, 1, 0);
    unit *= 0.5f;
    nearest = min(nearest, dot(p, p));
  }
  return {distance_in_wedge(wedge_of(Platonic::Kind::tetrahedron), p) * unit, 1.5f * sqrt(nearest) - 0.5f};
}

}  // namespace

template <typename Kind>
requires kHasOrbit<Kind>
void evaluate(const Kind& fractal, const Query& query, Floats& out) {
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR { return follow(fractal, p).field; });
}

template <typename Kind>
requires kHasOrbit<Kind>
void find_orbit(const Kind& fractal, const Query& query, Floats& trap) {
  evaluate_wanted(query, trap, [&](const Vec3& p) HWY_ATTR { return saturate(follow(fractal, p).trap); });
}

template void evaluate(const Mandelbox&, const Query&, Floats&);
template void evaluate(const Julia&, const Query&, Floats&);
template void evaluate(const Menger&, const Query&, Floats&);
template void evaluate(const Sierpinski&, const Query&, Floats&);
template void find_orbit(const Mandelbox&, const Query&, Floats&);
template void find_orbit(const Julia&, const Query&, Floats&);
template void find_orbit(const Menger&, const Query&, Floats&);
template void find_orbit(const Sierpinski&, const Query&, Floats&);

ISOMARCH_LANES_END
