#include "drawing/biarcs.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace isomarch {
namespace {

dvec2 point_on(const Cubic& curve, double t) {
  const double s = 1 - t;
  return s * s * (s * curve[0] + 3 * t * curve[1]) + t * t * (3 * s * curve[2] + t * curve[3]);
}

// The direction in which a curve leaves the first of its control points, of which the next may be in the same place.
dvec2 leaving(const dvec2& end, const dvec2& next, const dvec2& third, const dvec2& last) {
  const double tiny = 1e-7 * glm::distance(end, last);
  return glm::normalize((glm::distance(end, next) > tiny    ? next
                         : glm::distance(end, third) > tiny ? third
                                                            : last) -
                        end);
}

double angle_between(const dvec2& from, const dvec2& to) {
  const double angle = std::atan2(cross(from, to), glm::dot(from, to));
  return std::abs(angle) < 1e-7 ? 0 : angle;
}

// The pair of arcs with the curve's ends and directions whose four tangent lines are equally long (Bolton, 1975).
// There is none for a curve that turns far.
std::optional<std::array<Arc, 2>> biarc_of(const Cubic& curve) {
  constexpr double kLeastCosine = 0.7;
  const auto& [a, b, c, d] = curve;
  if (a == d) return std::nullopt;
  const dvec2 chord = d - a;
  const dvec2 start = leaving(a, b, c, d);
  const dvec2 end = -leaving(d, c, b, a);
  if (!(std::min(glm::dot(start, chord), glm::dot(end, chord)) > kLeastCosine * glm::length(chord)))
    return std::nullopt;
  // The tangents' length h solves |chord - h (start + end)| = 2 h.
  const double along = glm::dot(chord, start + end);
  const double squared = glm::dot(chord, chord);
  const double handle = squared / (along + std::sqrt(along * along + 2 * (1 - glm::dot(start, end)) * squared));
  const dvec2 joint = (a + d + handle * (start - end)) / 2.0;
  return std::array{Arc{a, joint, 2 * angle_between(start, joint - a)},
                    Arc{joint, d, 2 * angle_between(d - joint, end)}};
}

bool follows(const std::array<Arc, 2>& pair, const Cubic& curve, double error) {
  const ChordFrame<double> first(pair[0]);
  const ChordFrame<double> second(pair[1]);
  return std::ranges::all_of(std::array{0.15, 0.3, 0.5, 0.7, 0.85}, [&](double t) {
    const dvec2 point = point_on(curve, t);
    return std::min(glm::length(offset_from(first, point)), glm::length(offset_from(second, point))) <= error;
  });
}

void append_within(const Cubic& curve, double error, int halvings, std::vector<Arc>& arcs) {
  constexpr int kMostHalvings = 10;  // only a cusp needs more
  const auto& [a, b, c, d] = curve;
  if (const auto pair = biarc_of(curve); pair && follows(*pair, curve, error)) {
    const auto& [first, second] = *pair;
    // A line, or an arc of a circle, needs only one.
    if (std::abs(first.turn - second.turn) < 1e-7) return arcs.push_back({a, d, first.turn + second.turn});
    arcs.insert(arcs.end(), {first, second});
  } else if (halvings == kMostHalvings) {
    arcs.push_back({a, d});
  } else {
    const dvec2 middle = point_on(curve, 0.5);
    append_within({a, (a + b) / 2.0, (a + 2.0 * b + c) / 4.0, middle}, error, halvings + 1, arcs);
    append_within({middle, (b + 2.0 * c + d) / 4.0, (c + d) / 2.0, d}, error, halvings + 1, arcs);
  }
}

}  // namespace

void append_arcs(const Cubic& curve, double tolerance, std::vector<Arc>& arcs) {
  const auto& [a, b, c, d] = curve;
  const double length = glm::distance(a, b) + glm::distance(b, c) + glm::distance(c, d);
  // A curve that is lost in the rounding of its coordinates has no directions to follow.
  if ((a == b && c == d) || length <= 1e-9 * glm::length(a)) return arcs.push_back({a, d});
  append_within(curve, tolerance * length, 0, arcs);
}

}  // namespace isomarch
