// The table of volumes.
#pragma once

#include "render/volume.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<Volume>& volume_types();

}  // namespace isomarch::table
