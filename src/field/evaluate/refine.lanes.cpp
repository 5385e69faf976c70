#include "field/evaluate/refine.lanes.h"

#include <algorithm>

ISOMARCH_LANES_BEGIN
namespace {

// Two estimates of the distance under a non-uniform scale. Both start from the surface point that is nearest in the
// child's unscaled space. Both are good when the surface is flat and faces along an axis.
struct Sighting {
  Points to_plane;  // the vector to the tangent plane at that point; too short beside an edge
  Floats to_point;  // the distance to that point itself; too long over a face
};

void sight(const Stretch& stretch, const TapeEntry* child, const Query& query, Floats& field, Sighting& out) {
  const auto flattest = static_cast<float>(1 / child[-1].instruction->bounds.shortfall);
  Points slopes;
  evaluate(stretch, child, query, field);
  find_slope(stretch, child, query, field, slopes);
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 slope = load(slopes, i);
    const Vec3 in_child = slope * (stretch.scale / stretch.least());
    const Vec3 back = in_child * (stretch.scale / stretch.least());
    const Float steepness = max(dot(in_child, in_child), flattest * flattest);
    store(slope * (-load(field, i) / max(dot(slope, slope), flattest * flattest)), out.to_plane, i);
    store(abs(load(field, i)) * length(back) / steepness, out.to_point, i);
  }
}

}  // namespace

bool can_refine(const TapeEntry* node) {
  return std::any_of(node, node + node->size, [](const TapeEntry& entry) {
    const auto* modifier = std::get_if<Modifier>(&entry.instruction->form);
    return modifier != nullptr && (std::holds_alternative<Stretch>(*modifier) ||
                                   std::holds_alternative<Twist>(*modifier) || std::holds_alternative<Bend>(*modifier));
  });
}

// To first order, a flattened shape seems to extend far out in its own plane, and would cast a false shadow there. So
// this estimate has two legs: it moves to the tangent plane, then measures the distance that remains from there.
void refine(const Stretch& stretch, const TapeEntry* child, Query query, Floats& out) {
  query.refined = false;
  Sighting first;
  sight(stretch, child, query, out, first);
  for (int i = 0; i < query.size; i += kLanes) {
    store(load(query.position, i) + load(first.to_plane, i), query.position, i);
  }
  Floats field;
  Sighting second;
  sight(stretch, child, query, field, second);
  for (int i = 0; i < query.size; i += kLanes) {
    const Float in_two_legs = length(Vec2(length(load(first.to_plane, i)), load(second.to_point, i)));
    store(copysign(max(min(in_two_legs, load(first.to_point, i)), abs(load(out, i))), load(out, i)), out, i);
  }
}

ISOMARCH_LANES_END
