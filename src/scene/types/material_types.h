// The keys of a material.
#pragma once

#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

const Table<Material>& material_types();

// Its place among the materials of the world being built, to which it is added when first used.
int material_index(const Value& node);

}  // namespace isomarch::table
