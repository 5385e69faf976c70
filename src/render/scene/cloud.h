// A cloud prepared for the kernels, in the tape's coordinates.
//
// Its density is amount x clamp(level, 0, 1), where `amount` and `level` both vary with position; billows square the
// second factor, which draws their borders out into wisps. The level continues smoothly below 0 and above 1. That lets
// a ray estimate its distance to the cloud, integrate across the cloud's border in closed form, and take a useful
// derivative.
#pragma once

#include <memory>
#include <optional>

#include "field/compile/tape.h"
#include "texture/field/field_texture.h"
#include "texture/pattern/patterns.h"
#include "world/volume.h"

namespace isomarch {

struct Cloud {
  std::shared_ptr<const Tape> shape;
  vec3 low, high;  // its box
  vec3 anchor;     // the shape's own origin
  // A shape of many parts is pruned, and its field is then exact only within this distance of the surface.
  std::optional<float> cutoff;
  FieldTexture texture;
  FrameMap texture_from_tape;  // for billows, this gives the coordinates of their noise
  float texture_stretch;       // the largest factor by which that map scales a length

  // Billows are the noise used when a volume gives no density. Their amount is 1, and the noise erodes the level.
  // Otherwise the texture gives the amount.
  bool billows;
  Noise noise;
  std::optional<float> base;  // the height of their level underside
  float threshold;            // the noise value above which there is cloud, deep inside the shape
  float greatest_amount;
  float edge;
  float extinction;
  vec3 color;
  Volume::Lighting lighting;  // never automatic
  // Whether a grid can stand for its shadow: see volume/cloud_grid.lanes.h. A sharp border would show the grid's cells.
  bool gridded;

  float size;         // of its main features
  float step;         // the shortest march step that those features need
  float level_slope;  // a slope that the level seldom exceeds
};

// The billows' noise is hardly ever above this, so at this threshold there is no cloud.
inline constexpr float kHighestNoise = 0.8f;
// The level of billows rises from 0 to 1 over this much of their noise.
inline constexpr float kBillowSoftness = 0.1f;
// The Henyey-Greenstein g of every cloud. A real droplet's is higher, but a real cloud is also far deeper.
inline constexpr float kCloudAnisotropy = 0.5f;

// `lights` is the number of lights, counting the light from the zenith as one. `unit` is used as the size of a shape
// that is unbounded in every direction.
Cloud make_cloud(const Volume& volume, std::shared_ptr<const Tape> shape, const dvec3& origin, int lights, double unit);

}  // namespace isomarch
