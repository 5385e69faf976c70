// Circular arcs, of which every outline is made. A chain of them follows a curve with no kink, and the distance to one
// has a closed form.
#pragma once

#include <span>
#include <vector>

#include "math/box.h"

namespace isomarch {

inline double cross(const dvec2& a, const dvec2& b) { return a.x * b.y - a.y * b.x; }
dvec2 turned(const dvec2& v, double radians);

struct Arc {
  dvec2 from{0}, to{0};
  double turn = 0;  // of its direction from end to end: counter-clockwise, in radians, at most pi. A line has none.

  // `share` of the way along.
  dvec2 at(double share) const;
};

// An arc in the frame of its chord, where x runs along the chord from its middle, and y to its left. Nothing here
// refers to the circle's centre, so an arc that is nearly straight loses no precision.
template <typename Number>
struct ChordFrame {
  glm::vec<2, Number> from, along;
  Number to_y;
  Number half_length;
  Number curvature;
  Number cosine;  // of the angle between the arc and the chord

  explicit ChordFrame(const Arc& arc) : from(arc.from), along(1, 0), to_y(static_cast<Number>(arc.to.y)) {
    // The ends are rounded first, so that the chord passes through those that its neighbours have.
    const dvec2 chord = dvec2(glm::vec<2, Number>(arc.to)) - dvec2(from);
    const double length = glm::length(chord);
    if (length > 0) along = chord / length;
    half_length = static_cast<Number>(length / 2);
    curvature = static_cast<Number>(length > 0 ? 2 * std::sin(arc.turn / 2) / length : 0);
    cosine = static_cast<Number>(std::cos(arc.turn / 2));
  }
};

// The shortest vector from the arc to a point.
dvec2 offset_from(const ChordFrame<double>& arc, const dvec2& point);

// Cuts the arcs wherever they run along an axis, so that each lies in the box of its ends. Leaves out empty ones.
std::vector<Arc> monotone(std::span<const Arc> arcs);

// Of the arcs' ends. It is endless along z, as a profile is.
Box box_of(std::span<const Arc> arcs);

}  // namespace isomarch
