// The keys under `test`.
#pragma once

#include "scene/table/family.h"
#include "scene/types/test_settings.h"

namespace isomarch::table {

const Table<TestSettings>& test_settings();

}  // namespace isomarch::table
