// The list of all the tables.
#pragma once

#include <vector>

#include "scene/table/family.h"

namespace isomarch::table {

// The top level, then every family that can be reached from it, nearest first. Plain records are among them.
std::vector<const Family*> all_families();

}  // namespace isomarch::table
