// The key `include`: other files' textures, materials and shapes.
#pragma once

#include "scene/reader/reader.h"

namespace isomarch::table {

// A copy of the root whose sections also hold the definitions of every file that it includes, directly or not.
// A file's own definition wins over one that it includes; any other clash is a mistake, as is a cycle.
const yaml::Node& with_includes(const yaml::Node& root, const Parameters& top_level, Reader& reader,
                                yaml::Document& document, yaml::Mistakes& mistakes);

}  // namespace isomarch::table
