#include "field/solids/solids.lanes.h"

ISOMARCH_LANES_BEGIN

// The distance to an ellipsoid. Products and quotients of vectors here are per component.
//
// Let `excess` be each squared radius minus the smallest squared radius. The normal at the nearest surface point is
// parallel to p / (s + excess), where s is the scalar that makes v = radii * p / (s + excess) a unit vector. 1 / |v| is
// concave and nearly linear in s, so Newton's method converges to s from any lower bound.
//
// The result is the distance to the tangent plane with that normal. It is never too great, and its error is only of the
// order of the square of the normal's error.
void evaluate(const Ellipsoid& ellipsoid, const Query& query, Floats& out) {
  constexpr int kIterations = 5;
  const auto unit = static_cast<Real>(isomarch::largest(ellipsoid.radii));
  const real3 radii = glm::max(real3(ellipsoid.radii) / unit, Real{1e-7f});
  const auto least = static_cast<Real>(isomarch::smallest(radii));
  const real3 excess = (radii - least) * (radii + least);
  evaluate_wanted(query, out, [&](const Vec3& position) HWY_ATTR {
    // On a plane of symmetry the nearest point may be either of two; a nudge picks one.
    const Vec3 p = max(abs(position) / max(unit, 1e-9f * largest(abs(position))), 1e-6f * least);
    const Vec3 weighted = p * radii;
    const Float level = length(p * (Real{1} / radii));
    // Start from a lower bound on s.
    Float s = max(largest(weighted - excess), length(weighted) - (1 - least * least));
    s = max(s, select(level > 1.0f, level * (least * least), 0.0f));
    for (int iteration = 0;; iteration++) {
      const Vec3 inverse(1.0f / (s + excess.x), 1.0f / (s + excess.y), 1.0f / (s + excess.z));
      const Vec3 on_sphere = weighted * inverse;
      const Float norm = length(on_sphere);
      if (iteration == kIterations) {
        // Measure the distance to the tangent plane.
        const Vec3 normal = p * inverse;
        return (dot(normal, abs(position)) - norm * unit) / length(normal);
      }
      // Take a Newton step on 1 / |v| = 1.
      s += max(norm - 1.0f, 0.0f) * square(norm) / dot(on_sphere * on_sphere, inverse);
    }
  });
}

void evaluate(const BoxFrame& frame, const Query& query, Floats& out) {
  const float half = frame.thickness / 2;
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    const Vec3 along = abs(p) - frame.half_size;
    const Vec3 across = abs(along + vec3(half)) - vec3(half);
    return smallest({box_distance(Vec3(along.x, across.y, across.z)), box_distance(Vec3(across.x, along.y, across.z)),
                     box_distance(Vec3(across.x, across.y, along.z))});
  });
}

void evaluate(const ChainLink& link, const Query& query, Floats& out) {
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    return distance(Torus{link.radius, link.tube}, {p.x, p.z, max(abs(p.y) - link.half_length, 0.0f)});
  });
}

ISOMARCH_LANES_END
