// The tables of lights and of the background.
#pragma once

#include "render/world.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<Light>& light_types();

Type background();
Background build_background(const Value& value);

}  // namespace isomarch::table
