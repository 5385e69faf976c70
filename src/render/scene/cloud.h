// A cloud made ready for the kernels, in the tape's coordinates.
//
// Its density is amount x clamp(level, 0, 1). The level runs on smoothly past both ends of that range, so that a ray
// can tell how far the cloud is, integrate across its border in closed form, and take a derivative that means
// something.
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
  float texture_stretch;  // the most by which that lengthens

  // Billows have an amount of 1, and their noise eats into the level. Otherwise the texture is the amount.
  bool billows;
  float threshold;  // the noise value above which there is cloud, deep inside the shape
  float greatest_amount;
  float edge;
  float extinction;
  vec3 color;
  Volume::Lighting lighting;  // never automatic

  float size;         // of its main features
  float step;         // the shortest that they need
  float level_slope;  // seldom exceeded
};

// The level of billows rises from 0 to 1 over this much of their noise.
inline constexpr float kBillowSoftness = 0.08f;

// `lights` counts the zenith too. `unit` stands for the size of a shape that is endless every way.
Cloud make_cloud(const Volume& volume, std::shared_ptr<const Tape> shape, const dvec3& origin, int lights, double unit);

}  // namespace isomarch
