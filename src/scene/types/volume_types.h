// The table of volumes.
#pragma once

#include "scene/table/family.h"
#include "world/volume.h"

namespace isomarch::table {

const Table<Volume>& volume_types();

}  // namespace isomarch::table
