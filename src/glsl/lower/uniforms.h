// The values of a shader's uniforms at one moment.
#pragma once

#include "glsl/lower/interface.h"
#include "glsl/lower/syntax_tree.h"

namespace isomarch::glsl {

// What a sampler's cell holds in place of an index into the inputs' channels.
inline constexpr int kUnboundChannel = -1;

// Whether the host has a value for it, or may have for a member of it.
bool is_host_input(const glslang::TIntermSymbol& uniform);

// From the first of these that has one: the inputs, the file's sliders, the host, the initialiser. Else zeros.
// Throws InputError when the inputs give the wrong count of numbers.
Values uniform_values(const SyntaxTree& tree, const glslang::TIntermSymbol& uniform, const Inputs& inputs);

}  // namespace isomarch::glsl
