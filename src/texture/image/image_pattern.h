// The settings of an image that is used as a pattern. One copy of the image fills the unit square.
#pragma once

#include <memory>

#include "texture/texture.h"

namespace isomarch {

struct Pyramid;

struct ImagePattern {
  enum class Origin { bottom_left, top_left };
  enum class Magnify { bilinear, nearest, smoothstep, quintic, bicubic };
  enum class Minify { anisotropic, ewa, trilinear, ripmap, summed_area, none };
  enum class Lod { longest_edge, max_derivative };
  enum class Tiling { plain, offset, voronoi, virtual_pattern, hex };
  enum class Channel { rgb, r, g, b, a, luma };

  std::shared_ptr<const Pyramid> pyramid;  // built for `minify`
  Minify minify = Minify::anisotropic;
  Magnify magnify = Magnify::bilinear;
  Origin origin = Origin::bottom_left;
  vec3 border{0};
  float max_anisotropy = 16;
  Lod lod = Lod::longest_edge;
  float lod_scale = 1;  // scales the footprint: 2 to the power of the level-of-detail bias
  Tiling tiling = Tiling::plain;
  float blend = 0.25f;  // below 0.5; a greater value narrows the band in which two tiles mix
  Channel channel = Channel::rgb;
  Paint under{vec3(0.8f)};
};

}  // namespace isomarch
