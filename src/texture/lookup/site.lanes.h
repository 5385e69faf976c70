// The stages of a texture look-up, and the state (a Site) that is passed down through them. The stages are projection,
// effects (pixelate, blur), transform, sampling plan and pattern. Textures nest, so a Site may already have been
// transformed or projected by an enclosing texture.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/lookup/definition.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Footprint footprint_of(const SurfacePoint& point) { return {point.position, point.dpdx, point.dpdy}; }

struct Site {
  enum class Form {
    object,    // `here` is in object space, as transformed by the enclosing textures
    world,     // the same, in world space
    flat,      // `here` is (u, v, 0): an enclosing texture has projected it
    backdrop,  // `here` is a direction
  };
  const Lookup& surface;
  Footprint here;
  Vec3 normal;  // in the same frame as `here`
  Mask active;
  Form form = Form::object;
  bool normals = false;                   // the texture is a normal map
  const Site* outer = nullptr;            // this site before the texture's projection, for what lies under an image
  const Footprint* world_part = nullptr;  // the part of the surface's footprint that `here` stands for, if not all

  // The world-space footprint, for a `space: world` texture nested in another.
  HWY_INLINE Footprint world() const { return world_part != nullptr ? *world_part : footprint_of(surface.world); }

  // This site with other coordinates. A Site is large, and this is quicker than changing a copy.
  HWY_INLINE Site moved(const Footprint& to, const Vec3& new_normal) const {
    const auto copy = [](const Vec3& v) HWY_ATTR { return Vec3(v.x, v.y, v.z); };
    return {surface,   {copy(to.at), copy(to.dx), copy(to.dy)}, copy(new_normal), active, form, normals, outer,
            world_part};
  }
};

HWY_INLINE Site site_of(const Lookup& at) { return {at, footprint_of(at.object), at.object.normal, at.active}; }

// Iterates over the views, or projected copies of a site, that a projection blends. There is usually one. There are two
// where a cylindrical or spherical projection cross-fades its seam, and under the cube, triplanar and biplanar
// projections there is one for each axis that the surface faces.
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

// Converts uvw to the "upright" frame, whose y is the projection's axis.
HWY_INLINE Vec3 upright_from_uvw(const Vec3& v) { return {v.x, v.z, -v.y}; }

// Projects onto the cube face perpendicular to axis 0, 1 or 2 of the upright frame. `side` is +1 or -1, and picks one
// of the two such faces. No face is mirrored.
HWY_INLINE Vec3 on_face(const Vec3& v, Int axis, Float side) {
  return {select(axis == 0, -side * v.z, select(axis == 1, v.x, side * v.x)), select(axis == 1, -side * v.z, v.y),
          0.0f};
}

// Projects a point of the upright frame. u goes once around the axis. v is the height on a cylinder, and goes from pole
// to pole on a sphere.
Vec3 round_coordinates(TextureProjection projection, const Vec3& point);

// The stages in order, each of which calls the next: projection, effects, transform, sampling plan and pattern.
Vec3 evaluate(const Texture& texture, const Site& site);
Vec3 evaluate_with_effects(const Texture& texture, const Site& in_uvw);
Vec3 evaluate_planned(const Texture& texture, const Site& in_uvw);
Vec3 evaluate_sampled(const Texture& texture, const Site& in_pattern);
Vec3 evaluate_pattern(const Texture& texture, const Site& in_pattern);

// Applies the texture's transform.
Site site_in_pattern(const Texture& texture, const Site& in_uvw);

// Takes a footprint to the pattern's coordinates, by a matrix that ends in Texture::pattern_from_uvw.
HWY_INLINE Footprint footprint_in_pattern(const Texture& texture, const mat3& matrix, const Footprint& f) {
  return tamed(
      Footprint{transform(matrix, f.at) + texture.pattern_offset, transform(matrix, f.dx), transform(matrix, f.dy)});
}

// Takes the coordinates of a ramp, combination or warp to those of its operands. A solid texture rotates them from uvw
// back to x, y and z.
inline mat3 operands_from_pattern(const Texture& texture, const Site& site) {
  return site.form == Site::Form::flat ? mat3(1) : glm::transpose(texture.uvw_from_space);
}

HWY_INLINE Vec3 evaluate(const Paint& paint, const Site& site) {
  return paint.texture ? evaluate(*paint.texture, site) : Vec3(paint.constant);
}

HWY_INLINE Vec3 combine(Combination::Operation operation, const Vec3& a, const Vec3& b, const Vec3& amount) {
  if (operation == Combination::Operation::mix) return a + (b - a) * amount;
  return operation == Combination::Operation::add ? a + b : a * b;
}

// Filters a pattern for which is_tiled() holds over a footprint.
Vec3 tiles_over(const Pattern& pattern, const Footprint& footprint, Mask active, bool thorough);

// Evaluates an External pattern, such as a GLSL function. A result that is not finite becomes 0.
Vec3 evaluate_external(const Texture& texture, const Vec3& at, Mask active);

// Samples a texture at coordinates that skip its projection, but go through its transform.
Vec3 sample_at_uvw(const Texture& texture, const Footprint& flat);

ISOMARCH_LANES_END
