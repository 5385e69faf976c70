// The option --sweep, for a command that makes a file from each variant of a scene.
#pragma once

#include <vector>

#include "batch/output/variant.h"
#include "cli/terminal/command.h"

namespace isomarch {

Option sweep_option();

// Returns a variant for each combination of the swept values, with the last --sweep changing fastest. Without --sweep
// there is one. Each has all the overrides of read_overrides. OutputName gives a variant's file from its settings.
std::vector<Variant> read_variants(const Arguments& arguments);

}  // namespace isomarch
