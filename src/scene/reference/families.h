// Lists every family of node types, for the JSON Schema and the reference pages.
#pragma once

#include <vector>

#include "scene/table/family.h"

namespace isomarch::table {

// Returns the scene's top level, then every family that can be reached from it, nearest first. Plain records (maps of
// keys with no builder, such as `bump`) are included.
std::vector<const Family*> all_families();

}  // namespace isomarch::table
