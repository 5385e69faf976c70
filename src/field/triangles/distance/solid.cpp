#include "field/triangles/distance/solid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "field/triangles/repair/repair.h"
#include "field/triangles/repair/weld.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

Box box_around(const Soup& soup) {
  Box box;
  for (const Corners& corners : soup.faces) {
    for (const uint32_t corner : corners) box = box.joined({soup.vertices[corner], soup.vertices[corner]});
  }
  return box;
}

// Files hold floats, or some seven digits. So faces that were meant to touch are this far apart, in unit coordinates:
// more for a mesh that lies far from its origin.
double rounding_in(const Box& box) {
  const double magnitude = largest(glm::max(-box.low, box.high)) / (largest(box.size()) / 2);
  return std::clamp(1e-6 * magnitude, 3e-6, 3e-5);
}

// A power of two. A mesh of few triangles is quick to measure, and is not worth the memory of a fine grid.
float finest_spacing(uint32_t triangles) {
  const double cells = std::clamp(2 * std::sqrt(triangles), 32.0, 256.0);
  return static_cast<float>(std::exp2(std::round(std::log2(2 / cells))));
}

}  // namespace

Solid::Solid(Soup soup) : box(box_around(soup)) {
  constexpr const char* kNoArea = "none of its triangles has any area";
  const double half_side = largest(box.size()) / 2;
  if (half_side < 1e-30) throw InputError(kNoArea);
  Surface welded = weld(std::exchange(soup, {}), box.centre(), half_side);
  bool has_area = false;
  for (uint32_t face = 0; face < welded.size() && !has_area; face++) has_area = welded.area(face) > 1e-12;
  if (!has_area) throw InputError(kNoArea);

  Repaired repaired = repair(std::move(welded), rounding_in(box));
  closed = std::move(repaired.closed);
  closed_tree = std::move(repaired.tree);
  boundary = repaired.boundary ? DistanceTree(*repaired.boundary, BoxTree(*repaired.boundary))
                               : DistanceTree(closed, closed_tree);
  sheets = DistanceTree(repaired.sheets, BoxTree(repaired.sheets));
  half_size = vec3(box.size() / (2 * half_side)) + (sheets.empty() ? 0 : kSheetHalfThickness);

  const float finest = finest_spacing(closed.size() + repaired.sheets.size());
  for (const Isa isa : supported_isas()) {
    for (int level = 0; std::ldexp(finest, level) < kFarthest; level++) {
      grids[isa].emplace_back(half_size, std::ldexp(finest, level));
    }
  }
}

}  // namespace isomarch::triangles
