// A field texture's graph, compiled for look-ups. All that does not depend on the point is settled here: which space
// each texture is in, and the product of the transforms above it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/affine.h"
#include "texture/texture.h"

namespace isomarch {

// An affine map of a point, and the factor by which it widens the filter.
struct SpotMap {
  mat3 linear{1};
  vec3 offset{0};
  float stretch = 1;
};

// A node is given a point, which is the look-up's own unless a warp, a ramp's table or a curved projection above the
// node has made a new one.
struct FieldNode {
  // A projection that is not linear.
  struct Curve {
    SpotMap to_uvw;
    float radius;  // FieldTexture::radius, in the units of uvw
  };

  const Texture* texture = nullptr;  // null for a constant
  vec3 constant{0};
  bool restarts = false;  // it takes the look-up's own point, in place of the one that it is given
  std::optional<Curve> curve;
  // From the point, or from the curve's (u, v), to the pattern's coordinates. For a warp, to those of its operands.
  SpotMap to_pattern;
  mat3 shift{0};  // for a warp: see Warp::shift_matrix
  // Indices in the graph. A combination has a, b and amount; a ramp, its input and table; a warp, `texture` and `by`;
  // and an image, what lies under it. The cheaper factor of a product comes first.
  std::array<int, 3> operands{};
  int cost = 0;  // roughly, in octaves of noise
};

// The arguments are a FieldTexture's. The last node gives the value. The nodes point into the paint's textures.
std::vector<FieldNode> compile_field_graph(const Paint& paint, float radius, const Affine& world_from_object);

}  // namespace isomarch
