// What a scene says of a texture, and the texture that is made from it.
#pragma once

#include <optional>
#include <vector>

#include "texture/mapping/mapping.h"
#include "texture/pattern/patterns.h"

namespace isomarch {

struct Filtering {
  enum class Mode { automatic, supersample, none };
  Mode mode = Mode::automatic;
  std::optional<float> detail;     // samples across one cell
  std::optional<int> max_samples;  // along each side of the footprint
};

struct TextureDefinition {
  Pattern pattern;
  Mapping mapping;
  Filtering filtering;
};

// How a footprint is turned into calls of the pattern.
struct SamplingPlan {
  enum class Method {
    whole,    // the pattern filters itself
    point,    // no filter
    grid,     // points on a regular grid
    patches,  // small footprints on a staggered grid, and the mean once the footprint is far wider than the pattern
  };
  Method method = Method::whole;
  float detail = 0;
  float max_per_side = 1;
  float max_in_all = 1;
  float widest_patch = kInfinity;
};

struct Texture {
  Pattern pattern;
  Projector projector;
  std::optional<Stroke> pixelate, blur;
  mat3 uvw_from_space, pattern_from_uvw, pattern_from_space;
  vec3 pattern_offset;
  float stretch = 1;  // the most by which pattern_from_uvw lengthens
  SamplingPlan plan;

  float frequency = 1;       // of the main features, to a unit of the pattern; 0 where it has none
  float period = 1;          // the pattern's statistics repeat over this length; infinite if they never do
  std::optional<vec3> mean;  // where the plan needs it
  float pole_margin = 0;     // in v: a look-up nearer a sphere's pole would wrap round to the other pole's texels
  int nodes = 1;             // itself and all that it is made of
  bool combines = false;     // it looks other textures up
  bool direct = false;       // pattern_from_space is its whole mapping, and it filters itself from that alone
};

// Throws InputError when the transform is singular or the texture is made of too many others.
TexturePtr make_texture(const TextureDefinition& definition);

// The textures that a pattern looks up in its own coordinates.
std::vector<const Texture*> operands(const Pattern& pattern);

}  // namespace isomarch
