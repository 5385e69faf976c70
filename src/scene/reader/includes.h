// Handles the top-level key `include`, which brings in the parameters, textures, materials and shapes of other files.
#pragma once

#include "scene/reader/reader.h"

namespace isomarch::table {

// Returns a copy of the root whose sections also hold the definitions of every file that it includes, directly or not.
// A file's own definition replaces an included one. Any other clash of names is a mistake, and so is a cycle.
const yaml::Node& with_includes(const yaml::Node& root, const Parameters& top_level, Reader& reader,
                                yaml::Document& document, yaml::Mistakes& mistakes);

}  // namespace isomarch::table
