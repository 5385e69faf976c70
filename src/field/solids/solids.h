// The simple solids, whose fields are exact distances. Their formulas are in solids.lanes.h.
#pragma once

#include <algorithm>

#include "field/bounds.h"

namespace isomarch {

// The half-space below y = 0.
struct HalfSpace {
  Bounds bounds() const { return {{dvec3(-Box::kEndless), {Box::kEndless, 0, Box::kEndless}}}; }
};

struct Sphere {
  enum class Shadow { marched, analytic, analytic_fast };
  float radius = 1;
  Shadow shadow = Shadow::marched;
  Bounds bounds() const { return {Box::around_origin(dvec3(radius))}; }
};

struct Cuboid {
  vec3 half_size{0.5f};
  float round = 0;  // at most the least half size
  Bounds bounds() const { return {Box::around_origin(half_size)}; }
};

struct Torus {
  float radius = 1;
  float tube = 0.25f;
  Bounds bounds() const { return {Box::around_origin({radius + tube, tube, radius + tube})}; }
};

struct Cylinder {
  float radius = 0.5f;
  float half_height = 0.5f;
  float round = 0;  // at most either of the above
  Bounds bounds() const { return {Box::around_origin({radius, half_height, radius})}; }
};

struct Cone {
  float bottom_radius = 0.5f;
  float top_radius = 0;
  float half_height = 0.5f;
  Bounds bounds() const {
    const float radius = std::max(bottom_radius, top_radius);
    return {Box::around_origin({radius, half_height, radius})};
  }
};

struct Capsule {
  vec3 from{0, -0.5f, 0};
  vec3 to{0, 0.5f, 0};
  float radius = 0.25f;
  Bounds bounds() const { return {Box{glm::min(from, to), glm::max(from, to)}.grown(radius)}; }
};

struct Ellipsoid {
  vec3 radii{1};
  Bounds bounds() const { return {Box::around_origin(radii)}; }
};

// The twelve edges of a box, as square bars.
struct BoxFrame {
  vec3 half_size{0.5f};
  float thickness = 0.1f;  // at most the least half size
  Bounds bounds() const { return {Box::around_origin(half_size)}; }
};

// A ring in the xy plane, cut in two and drawn apart along y.
struct ChainLink {
  float radius = 0.3f;
  float tube = 0.1f;
  float half_length = 0.25f;
  Bounds bounds() const { return {Box::around_origin({radius + tube, half_length + radius + tube, tube})}; }
};

}  // namespace isomarch
