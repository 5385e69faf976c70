// The table of the keys under a scene's `test`, which set up its golden-image test.
#pragma once

#include "scene/table/family.h"
#include "scene/types/test_settings.h"

namespace isomarch::table {

const Table<TestSettings>& test_settings();

}  // namespace isomarch::table
