// Finds where things land that fall straight down onto a shape.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "field/compile/tape.h"

namespace isomarch {

class DropTarget {
 public:
  // Things will fall within the x and z extents of `area`.
  DropTarget(const Shape& shape, const Box& area);

  // For each (x, z), returns the highest point of the surface there, or nothing if there is none.
  std::vector<std::optional<dvec3>> landings(std::span<const dvec2> places);
  // How often `landings` has read the field so far.
  size_t readings() const { return readings_; }
  // Returns the unit normal at each of these points of the surface.
  std::vector<dvec3> normals(std::span<const dvec3> points) const;

 private:
  dvec3 origin_;
  Tape tape_;
  double top_ = 0, bottom_ = 0;  // the heights between which things fall
  double least_step_ = 0;
  double level_ = 0;  // the value of the field that counts as the surface
  size_t readings_ = 0;
};

}  // namespace isomarch
