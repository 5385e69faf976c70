// Filling paths. Where they overlap, the edges within the fill are taken out, so that a distance to what is left is the
// distance to the figure.
#pragma once

#include <vector>

#include "drawing/path.h"
#include "field/outline/arc.h"

namespace isomarch {

enum class FillRule { nonzero, evenodd };

// A figure, as loops that cross neither themselves nor each other, and have its inside on their left.
struct Region {
  std::vector<std::vector<Arc>> loops;

  std::vector<Arc> arcs() const;
  Box box() const { return box_of(monotone(arcs())); }
  // `scale` is above 0, and is applied first.
  void place(double scale, const dvec2& offset);
};

// Curves are followed to within `tolerance` of their length. Throws InputError if a coordinate is too large.
Region filled(const Path& path, FillRule rule, double tolerance);

Region united(std::vector<Region> regions);
// What is left of `region` outside `cutter`.
Region without(const Region& region, const Region& cutter);

}  // namespace isomarch
