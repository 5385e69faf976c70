#include "field/outline/arc.h"

#include <cmath>

namespace isomarch {

dvec2 turned(const dvec2& v, double radians) { return v * std::cos(radians) + dvec2(-v.y, v.x) * std::sin(radians); }

dvec2 Arc::at(double share) const {
  if (turn == 0) return glm::mix(from, to, share);
  return from + turned(to - from, turn * (share - 1) / 2) * (std::sin(turn * share / 2) / std::sin(turn / 2));
}

dvec2 offset_from(const ChordFrame<double>& arc, const dvec2& point) {
  const double x = glm::dot(point - arc.from, arc.along) - arc.half_length;
  const double y = cross(arc.along, point - arc.from);
  const double k = arc.curvature;
  dvec2 offset(x - std::copysign(arc.half_length, x), y);
  if ((std::abs(x) - arc.half_length) * arc.cosine + y * k * arc.half_length < 0) {
    // The point is beside the arc, and not beyond an end. `inward` is the way to the centre, times the curvature.
    const dvec2 inward(-k * x, arc.cosine - k * y);
    const double radii = glm::length(inward);
    const double leftward =
        (2 * y * arc.cosine - k * (x * x + y * y - arc.half_length * arc.half_length)) / (1 + radii);
    if (radii > 0) offset = inward * (leftward / radii);
  }
  return arc.along * offset.x + dvec2(-arc.along.y, arc.along.x) * offset.y;
}

std::vector<Arc> monotone(std::span<const Arc> arcs) {
  constexpr double kQuarter = std::numbers::pi / 2;
  // An arc that turns past an axis by this much leaves its box by 5e-11 of its radius.
  constexpr double kSlightTurn = 1e-5;
  std::vector<Arc> pieces;
  pieces.reserve(arcs.size());
  for (const Arc& arc : arcs) {
    if (arc.from == arc.to) continue;
    // Mirror a clockwise arc, so that its heading grows.
    const double sense = arc.turn < 0 ? -1 : 1;
    const double turn = std::abs(arc.turn);
    const double heading = sense * std::atan2(arc.to.y - arc.from.y, arc.to.x - arc.from.x) - turn / 2;
    dvec2 from = arc.from;
    double done = 0;
    for (double axis = std::ceil((heading + kSlightTurn) / kQuarter); axis * kQuarter - heading < turn - kSlightTurn;
         axis++) {
      const double next = axis * kQuarter - heading;
      pieces.push_back({from, arc.at(next / turn), sense * (next - done)});
      from = pieces.back().to;
      done = next;
    }
    pieces.push_back({from, arc.to, sense * (turn - done)});
  }
  return pieces;
}

Box box_of(std::span<const Arc> arcs) {
  Box box;
  for (const Arc& arc : arcs) {
    box = box.joined({{glm::min(arc.from, arc.to), -Box::kEndless}, {glm::max(arc.from, arc.to), Box::kEndless}});
  }
  return box;
}

}  // namespace isomarch
