// The table of the keys under a scene's `test`, which set up its golden-image test.
#pragma once

#include "scene/settings/test_settings.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<TestSettings>& test_settings();

}  // namespace isomarch::table
