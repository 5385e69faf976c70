// Finding the function to run among a shader's declarations.
#pragma once

#include <string>
#include <vector>

#include "glsl/lower/interface.h"
#include "glsl/source/declarations.h"
#include "glsl/source/source.h"

namespace isomarch::glsl {

// Each returns an index into `all`, or throws an InputError that says what the shader has instead.
size_t find_function(const Source& source, const std::vector<Declaration>& all, Role role, const std::string& name);
size_t find_init(const Source& source, const std::vector<Declaration>& all, const std::string& name);

// Whether there is a `void init()`.
bool has_plain_init(const std::vector<Declaration>& all);

}  // namespace isomarch::glsl
