// A texture as the scene describes it (TextureDefinition), and the form that is prepared from it for look-ups
// (Texture).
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

// How a texture is filtered: where in a footprint its pattern is evaluated, and how many times.
struct SamplingPlan {
  enum class Method {
    whole,    // the pattern filters itself
    point,    // no filter
    grid,     // points on a regular grid
    patches,  // small filtered footprints on a staggered grid, fading to the mean under a very wide footprint
  };
  Method method = Method::whole;
  // `detail` is the number of samples per unit of pattern space. The other three limit their number and width.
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
  mat3 normal_from_uvw;  // takes a normal to the pattern's coordinates
  vec3 pattern_offset;
  float stretch = 1;     // the greatest factor by which pattern_from_uvw lengthens a vector
  vec3 axis_stretch{1};  // the same for each of the pattern's axes alone, as a share of that
  SamplingPlan plan;

  float frequency = 1;       // main features per unit of pattern space; 0 if it has none
  float period = 1;          // the pattern's statistics repeat over this length; infinite if they never do
  std::optional<vec3> mean;  // the pattern's mean, present if the plan fades to it
  float pole_margin = 0;     // in v; a look-up nearer than this to a sphere's pole would wrap to the other pole
  int nodes = 1;             // the number of textures in this one's tree, itself included
  bool combines = false;     // it looks other textures up
  bool direct = false;       // fast path: pattern_from_space is the whole mapping, and the pattern filters itself
};

// Throws InputError when the transform is singular or the texture is made of too many others.
TexturePtr make_texture(const TextureDefinition& definition);

// Returns the operands of a combination, ramp or warp: the textures that it looks up in its own coordinates.
std::vector<const Texture*> operands(const Pattern& pattern);

}  // namespace isomarch
