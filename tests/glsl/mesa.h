// Runs GLSL on Mesa llvmpipe, as an independent reference. The library is loaded at run time, and may be absent.
#pragma once

#include <string>
#include <vector>

#include "math/vector.h"

namespace isomarch {

bool mesa_is_installed();

// The values of `vec4 function(vec3)`, at up to 1024 points. Throws when the source, GLSL 4.50, does not compile.
std::vector<vec4> run_on_mesa(const std::string& source, const std::string& function, const std::vector<vec3>& points);

}  // namespace isomarch
