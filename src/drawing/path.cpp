#include "drawing/path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "field/outline/arc.h"

namespace isomarch {

void Path::move_to(const dvec2& point) {
  start_ = pen_ = point;
  drawing_ = false;
}

void Path::quadratic_to(const dvec2& control, const dvec2& point) {
  cubic_to(glm::mix(pen_, control, 2 / 3.0), glm::mix(point, control, 2 / 3.0), point);
}

void Path::cubic_to(const dvec2& first, const dvec2& second, const dvec2& point) {
  if (!std::exchange(drawing_, true)) loops_.emplace_back();
  loops_.back().push_back({pen_, first, second, point});
  pen_ = point;
}

void Path::arc_to(const Ellipse& ellipse, bool large, bool sweep, const dvec2& point) {
  // Work in the space where the ellipse is a unit circle. Radii that cannot span the chord grow until they do.
  const double tilt = radians(ellipse.tilt_degrees);
  dvec2 radii = glm::abs(ellipse.radii);
  dvec2 chord = turned(point - pen_, -tilt) / radii;
  const double half_chord = glm::length(chord) / 2;
  if (!(half_chord > 0 && std::isfinite(half_chord))) return line_to(point);
  radii *= std::max(half_chord, 1.0);
  chord /= std::max(half_chord, 1.0);
  const double lesser_turn = 2 * std::asin(std::min(half_chord, 1.0));
  const double turn = (large ? 2 * std::numbers::pi - lesser_turn : lesser_turn) * (sweep ? 1 : -1);

  // A cubic follows 30 degrees of a circle to within 4e-7 of its radius.
  const int pieces = static_cast<int>(std::abs(turn) / radians(30.001)) + 1;
  const double step = turn / pieces;
  const double handle = 4 / 3.0 * std::tan(std::abs(step) / 4);
  const auto from_circle = [&](const dvec2& v) { return turned(v * radii, tilt); };
  dvec2 heading = turned(glm::normalize(chord), -turn / 2);
  for (int i = 1; i <= pieces; i++) {
    const dvec2 end =
        i == pieces ? point : pen_ + from_circle(turned(heading, step / 2) * (2 * std::sin(std::abs(step) / 2)));
    const dvec2 first = pen_ + from_circle(heading * handle);
    heading = turned(heading, step);
    cubic_to(first, end - from_circle(heading * handle), end);
  }
}

void Path::transform(const PlaneMap& map) {
  for (std::vector<Cubic>& loop : loops_) {
    for (Cubic& curve : loop) {
      for (dvec2& point : curve) point = map * dvec3(point, 1);
    }
  }
}

}  // namespace isomarch
