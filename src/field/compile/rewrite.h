// The changes that are made to a shape tree before it is compiled. Each keeps the solid, and makes it cleaner or
// quicker to march: see lathe.h, open_cuts.h and spell_out.h.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

// Returns nothing if none applies, which spares a large scene the copy.
std::optional<std::vector<Shape>> rewritten(std::span<const Shape> objects);

}  // namespace isomarch
