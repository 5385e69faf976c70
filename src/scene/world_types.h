// The top level of a scene, from which every other table is reached.
#pragma once

#include "render/world.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<World>& world_types();

}  // namespace isomarch::table
