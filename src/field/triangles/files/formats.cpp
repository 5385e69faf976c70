#include "field/triangles/files/formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "field/triangles/ear_clipping.h"
#include "io/error.h"
#include "io/limits.h"

namespace isomarch::triangles {

dvec3 checked_vertex(const dvec3& vertex) {
  for (int axis = 0; axis < 3; axis++) {
    if (std::abs(vertex[axis]) <= limits::kMagnitude) continue;
    throw InputError(std::isfinite(vertex[axis]) ? fmt::format("the coordinate {:g} is past the limit of {:g}",
                                                               vertex[axis], limits::kMagnitude)
                                                 : "a coordinate is not a finite number");
  }
  return vertex;
}

void check_triangle_count(uint64_t count) {
  if (count > limits::kTriangles) throw InputError(fmt::format("past the limit of {} triangles", limits::kTriangles));
}

void Polygons::add_to(Soup& soup) const {
  size_t start = 0;
  for (const size_t end : ends) {
    check_triangle_count(soup.faces.size() + std::max<size_t>(end - start, 2) - 2);
    clip_ears(soup.vertices, std::span(corners).subspan(start, end - start), soup.faces);
    start = end;
  }
}

}  // namespace isomarch::triangles
