// The top level of a scene, from which every other table is reached.
#pragma once

#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

const Table<World>& world_types();

}  // namespace isomarch::table
