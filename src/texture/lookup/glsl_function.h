// A user's GLSL function with textures of ours bound to its samplers, and such a function as a pattern.
#pragma once

#include <vector>

#include "glsl/shader.h"
#include "texture/pattern/patterns.h"

namespace isomarch {

struct GlslFunction {
  glsl::Program program;
  std::vector<TexturePtr> channels;  // in the order of the inputs that it was compiled with

  // As glsl::Program::run.
  void run(Isa isa, glsl::Packet& packet, int count) const;
};

// What a shader is told of a texture: an image has its own size.
glsl::Channel channel_for(const std::string& sampler, const Texture& texture);

// The function's results are one grey, or red, green and blue.
Pattern glsl_pattern(GlslFunction function, bool takes_three_coordinates, bool is_grey);

ISOMARCH_KERNEL(void read_glsl_channel(const Texture& texture, glsl::Fetch& fetch))

}  // namespace isomarch
