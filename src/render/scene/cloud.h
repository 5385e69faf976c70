// A cloud prepared for the kernels, in the tape's coordinates.
//
// Its density is amount x clamp(level, 0, 1), where `amount` and `level` both vary with position. The level continues
// smoothly below 0 and above 1. That lets a ray estimate its distance to the cloud, integrate across the cloud's border
// in closed form, and take a useful derivative.
#pragma once

#include <memory>

#include "field/compile/tape.h"
#include "texture/field/field_texture.h"
#include "world/volume.h"

namespace isomarch {

struct Cloud {
  std::shared_ptr<const Tape> shape;
  vec3 low, high;  // its box
  FieldTexture texture;
  FrameMap texture_from_tape;
  float texture_stretch;  // the largest factor by which that map scales a length

  // Billows are the noise used when a volume gives no density. Their amount is 1, and the noise erodes the level.
  // Otherwise the texture gives the amount.
  bool billows;
  float threshold;  // the noise value above which there is cloud, deep inside the shape
  float greatest_amount;
  float edge;
  float extinction;
  vec3 color;
  Volume::Lighting lighting;  // never automatic

  float size;         // of its main features
  float step;         // the shortest march step that those features need
  float level_slope;  // a slope that the level seldom exceeds
};

// The level of billows rises from 0 to 1 over this much of their noise.
inline constexpr float kBillowSoftness = 0.08f;

// `lights` is the number of lights, counting the light from the zenith as one. `unit` is used as the size of a shape
// that is unbounded in every direction.
Cloud make_cloud(const Volume& volume, std::shared_ptr<const Tape> shape, const dvec3& origin, int lights, double unit);

}  // namespace isomarch
