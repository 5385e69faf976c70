// The figure in an SVG file: all that it fills, less the holes that it paints in white.
#pragma once

#include <optional>
#include <string_view>

#include "drawing/region.h"

namespace isomarch {

// How closely the curves of a `path` are followed, as a share of their length.
inline constexpr double kPathTolerance = 2e-5;

// The region is in the file's user units, with y turned up. A `rule` replaces the file's own. Throws InputError, which
// starts with `name` and the line, and does so too if nothing is filled.
Region read_svg(std::string_view text, std::string_view name, std::optional<FillRule> rule);

}  // namespace isomarch
