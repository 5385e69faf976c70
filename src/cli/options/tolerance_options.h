// The options that limit the difference between two pictures: one for each measure.
#pragma once

#include <vector>

#include "cli/terminal/command.h"
#include "image/compare/tolerance.h"

namespace isomarch {

std::vector<Option> tolerance_options();
Tolerance read_tolerance(const Arguments& arguments);

}  // namespace isomarch
