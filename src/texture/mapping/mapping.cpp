#include "texture/mapping/mapping.h"

#include <algorithm>
#include <cmath>

#include "io/error.h"

namespace isomarch {

dmat3 uvw_from_space(TextureAxis axis) {
  return rotation({axis == TextureAxis::y ? 90 : 0, axis == TextureAxis::x ? -90 : 0, 0});
}

Affine pattern_from_uvw(const Mapping& mapping, const Projector& projector) {
  const dmat3 frame = projector.solid() ? uvw_from_space(projector.axis) : dmat3(1);
  const auto in_frame = [&](const dmat3& map) { return frame * map * glm::transpose(frame); };
  const auto scaling = [](const dvec3& by) { return dmat3({by.x, 0, 0}, {0, by.y, 0}, {0, 0, by.z}); };

  const auto* size_pair = std::get_if<dvec2>(&mapping.size);
  const dmat3 scale = size_pair ? scaling({*size_pair, std::max(std::abs(size_pair->x), std::abs(size_pair->y))})
                                : in_frame(scaling(std::get<dvec3>(mapping.size)));
  const dmat3 shear({1, mapping.shear.y, 0}, {mapping.shear.x, 1, 0}, {0, 0, 1});
  const auto* angle = std::get_if<double>(&mapping.rotate_degrees);
  const dmat3 turn = angle ? rotation({0, 0, *angle}) : in_frame(rotation(std::get<dvec3>(mapping.rotate_degrees)));
  const auto* offset_pair = std::get_if<dvec2>(&mapping.offset);
  const dvec3 offset = offset_pair ? dvec3(*offset_pair, 0) : frame * std::get<dvec3>(mapping.offset);

  if (glm::determinant(scale) == 0) throw InputError("no part of a texture's size may be 0");
  if (std::abs(glm::determinant(shear)) < 1e-9) {
    throw InputError("this shear flattens the texture to a line: its two parts must not multiply to 1");
  }
  // The settings place the pattern in uvw (scale, shear, rotate, then offset), and a look-up needs the inverse.
  return Affine{turn * shear * scale, offset}.inverse();
}

// This is the largest singular value: the square root of the greatest eigenvalue of map^T map. The characteristic cubic
// is solved by the trigonometric method.
double greatest_stretch(const dmat3& map) {
  const dmat3 gram = glm::transpose(map) * map;
  const double mean = (gram[0][0] + gram[1][1] + gram[2][2]) / 3;
  const dmat3 centred = gram - dmat3(mean);
  const dmat3 squared = centred * centred;
  const double spread = std::sqrt((squared[0][0] + squared[1][1] + squared[2][2]) / 6);
  if (spread <= 1e-12 * mean) return std::sqrt(mean);
  const double cosine = std::clamp(glm::determinant(centred / spread) / 2, -1.0, 1.0);
  return std::sqrt(mean + 2 * spread * std::cos(std::acos(cosine) / 3));
}

}  // namespace isomarch
