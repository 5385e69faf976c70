// How a texture gets from a point in space to a point of its pattern: a projection to (u, v, w), then a transform.
#pragma once

#include <optional>
#include <variant>

#include "math/affine.h"

namespace isomarch {

enum class TextureSpace { object, world };
enum class TextureProjection { planar, cylindrical, spherical, cube, triplanar, biplanar, solid };
enum class TextureAxis { x, y, z };

// A length and a direction in uv, for `pixelate` and `blur`. The angle is counter-clockwise from u.
struct Stroke {
  double length = 0;
  double angle_degrees = 0;

  vec2 direction() const { return vec2(rotation({0, 0, angle_degrees})[0]); }
};

// A pair is along u and v. A triple is along x, y and z under the solid projection, else along u, v and w.
using PairOrTriple = std::variant<dvec2, dvec3>;

// A setting that is absent takes its default from the kind of pattern, or from the textures that the pattern combines.
struct Mapping {
  std::optional<TextureSpace> space;
  std::optional<TextureProjection> projection;
  std::optional<TextureAxis> axis;
  std::optional<float> sharpness;
  PairOrTriple size = dvec3(1);
  dvec2 shear{0};                                    // u gains shear.x times v, and v gains shear.y times u
  std::variant<double, dvec3> rotate_degrees = 0.0;  // about w, or about each axis in turn
  PairOrTriple offset = dvec2(0);
  std::optional<Stroke> pixelate, blur;
};

// The projection step of a Mapping, with all defaults filled in.
struct Projector {
  TextureSpace space = TextureSpace::object;
  TextureProjection projection = TextureProjection::planar;
  TextureAxis axis = TextureAxis::y;
  float sharpness = 8;

  bool operator==(const Projector&) const = default;
  bool solid() const { return projection == TextureProjection::solid; }
  bool linear() const { return solid() || projection == TextureProjection::planar; }
  bool round() const {
    return projection == TextureProjection::cylindrical || projection == TextureProjection::spherical;
  }
};

// The rotation that takes the axis to w, and the plane across it to u and v.
dmat3 uvw_from_space(TextureAxis axis);

// Throws InputError when the transform flattens the pattern.
Affine pattern_from_uvw(const Mapping& mapping, const Projector& projector);

// The most by which a linear map lengthens a vector.
double greatest_stretch(const dmat3& map);

}  // namespace isomarch
