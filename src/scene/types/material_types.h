// The keys of a material.
#pragma once

#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

const Table<Material>& material_types();

// Returns the material's index in the world that is being built. The material is added to the world on first use.
int material_index(const Value& node);

}  // namespace isomarch::table
