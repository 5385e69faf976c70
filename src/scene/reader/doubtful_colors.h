// Finds colours that are valid, but were surely written on the scale of another tool, as 0xff0000 or [255, 128, 0].
#pragma once

#include <string>
#include <vector>

#include "scene/table/datum.h"

namespace isomarch::table {

// Each is "file:line:column: key.path: cause", in the order of their places. `root` is a scene that has no mistakes.
std::vector<std::string> doubtful_colors(const Datum& root);

}  // namespace isomarch::table
