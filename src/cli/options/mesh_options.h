// The options of `isomarch mesh`.
#pragma once

#include <vector>

#include "cli/terminal/command.h"
#include "mesh/mesher.h"

namespace isomarch {

std::vector<Option> mesh_options();

// All but `colors`, which depends on the output's format.
meshing::MeshOptions read_mesh_options(const Arguments& arguments);

}  // namespace isomarch
