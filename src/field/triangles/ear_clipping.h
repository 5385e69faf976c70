// Cutting a polygon into triangles.
#pragma once

#include <span>

#include "field/triangles/surface.h"

namespace isomarch::triangles {

// Appends n - 2 triangles that span the polygon whose n corners are these indices into `vertices`. It may be concave,
// and need not be flat. Even if it crosses itself, the triangles' outline is the polygon.
template <typename Vertex>
void clip_ears(const std::vector<Vertex>& vertices, std::span<const uint32_t> polygon, std::vector<Corners>& faces);

}  // namespace isomarch::triangles
