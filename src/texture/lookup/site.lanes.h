// A look-up on its way down through a texture's steps: projection, effects, transform, sampling, pattern.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/lookup/definition.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN

struct Site {
  enum class Form {
    object,    // `here` is in the object's space, as moved by the textures around this one
    world,     // the same, for the world's
    flat,      // `here` is (u, v, 0): a texture around this one has projected it
    backdrop,  // `here` is a direction
  };
  const Lookup& surface;
  Footprint here;
  Vec3 normal;      // in the same frame as `here`
  Footprint world;  // for a texture that asks for the world inside one that does not
  Mask active;
  Form form = Form::object;
  bool normals = false;         // the texture is a normal map
  const Site* outer = nullptr;  // this site before the texture's projection, for what lies under an image
};

HWY_INLINE Footprint footprint_of(const SurfacePoint& point) { return {point.position, point.dpdx, point.dpdy}; }

HWY_INLINE Site site_of(const Lookup& at) {
  return {at, footprint_of(at.object), at.object.normal, footprint_of(at.world), at.active};
}

// The views of a site that a projection blends: one, two where a round projection joins its ends, or one for each axis
// that the surface faces.
class Projections {
 public:
  Projections(const Texture& texture, const Site& site);

  // Moves on to the next view that any lane needs, and says whether there is one.
  bool next();
  // Its `here` is in uvw, and so is its normal where the projection is solid.
  const Site& view() const { return view_; }
  Float weight() const { return weight_; }

 private:
  Site view_;
  Footprint upright_;
  Vec3 upright_normal_;
  Float weights_[3];
  Float weight_;
  bool faces_ = false;
  int turn_ = 0;
};

// (x, y, z) in a frame whose y is the projection's axis.
HWY_INLINE Vec3 upright_from_uvw(const Vec3& v) { return {v.x, v.z, -v.y}; }

// The coordinates of the face that looks along axis 0, 1 or 2 of the upright frame. No face is mirrored.
HWY_INLINE Vec3 on_face(const Vec3& v, Int axis, Float side) {
  return {select(axis == 0, -side * v.z, select(axis == 1, v.x, side * v.x)), select(axis == 1, -side * v.z, v.y),
          0.0f};
}

// For an upright point: u goes once round, and v is the height or goes from pole to pole.
Vec3 round_coordinates(TextureProjection projection, const Vec3& point);

// Each of these steps calls the next.
Vec3 evaluate(const Texture& texture, const Site& site);
Vec3 evaluate_with_effects(const Texture& texture, const Site& in_uvw);
Vec3 evaluate_planned(const Texture& texture, const Site& in_uvw);
Vec3 evaluate_pattern(const Texture& texture, const Site& in_pattern);

HWY_INLINE Vec3 evaluate(const Paint& paint, const Site& site) {
  return paint.texture ? evaluate(*paint.texture, site) : Vec3(paint.constant);
}

HWY_INLINE Vec3 combine(Combination::Operation operation, const Vec3& a, const Vec3& b, const Vec3& amount) {
  if (operation == Combination::Operation::mix) return a + (b - a) * amount;
  return operation == Combination::Operation::add ? a + b : a * b;
}

// From a warp's `by` to the shift of its operands' coordinates.
inline mat3 warp_matrix(const Warp& warp, const mat3& space_from_uvw, bool flat) {
  return mat3(space_from_uvw[0], space_from_uvw[1], flat ? vec3(0) : space_from_uvw[2]) * warp.amount;
}

// A pattern for which is_tiled holds.
Vec3 tiles_over(const Pattern& pattern, const Footprint& footprint, Mask active, bool thorough);

// A pattern that is computed elsewhere. What is not finite comes back as 0.
Vec3 evaluate_external(const Texture& texture, const Vec3& at, Mask active);

// At coordinates that enter after the projection and before the transform.
Vec3 sample_at_uvw(const Texture& texture, const Footprint& flat);

ISOMARCH_LANES_END
