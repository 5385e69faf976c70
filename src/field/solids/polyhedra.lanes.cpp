#include "field/solids/polyhedra.lanes.h"

#include "field/solids/profiles.lanes.h"

ISOMARCH_LANES_BEGIN

Float distance_in_wedge(const Wedge& wedge, const Vec3& position) {
  Vec3 p = transform(wedge.wedge_from_solid, position);
  for (int round = 0; round < wedge.rounds; round++) p = in_front_of(wedge.mirror, {abs(p.x), abs(p.y), p.z});
  const Vec2 from_edge(p.y, p.z - wedge.edge_radius);
  const Float to_edge = length(Vec3(max(p.x - wedge.half_edge, 0.0f), from_edge.x, from_edge.y));
  return select(cross(wedge.face, from_edge) > 0.0f, to_edge, dot(from_edge, wedge.face));
}

void evaluate(const Platonic& solid, const Query& query, Floats& out) {
  const Wedge& wedge = wedge_of(solid.kind);
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    // Far away, coordinates in units of the radius would overflow when squared. The solid looks like a point from
    // there, so a larger unit does no harm.
    const Float unit = max(solid.radius, 1e-9f * largest(abs(p)));
    return distance_in_wedge(wedge, p / unit) * unit;
  });
}

void evaluate(const SquarePyramid& pyramid, const Query& query, Floats& out) {
  const Real half = pyramid.half_side;
  const Real slant = glm::length(real2(half, 2 * pyramid.half_height));
  const real2 uphill = real2(-half, 2 * pyramid.half_height) / slant;
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    // By symmetry, only half of one side and the base matter. Both are measured from the corner that they share.
    const Vec2 section(max(abs(p.x), abs(p.z)) - half, p.y + pyramid.half_height);
    const Vec2 on_side(min(abs(p.x), abs(p.z)) - half, dot(section, uphill));
    const Float over_side = cross(section, uphill);
    const real2 ridge(-half, slant);
    const Mask faces_side = (on_side.y > 0.0f) & (cross(ridge, on_side) > 0.0f);
    const Float to_side = square(over_side) + select(faces_side, 0.0f, squared_distance_to_segment(on_side, ridge));
    const Vec3 off_base(max(section.x, 0.0f), section.y, max(on_side.x, 0.0f));
    const Float depth = max(over_side, -section.y);
    return select(depth < 0.0f, depth, sqrt(min(to_side, dot(off_base, off_base))));
  });
}

void evaluate(const Prism& prism, const Query& query, Floats& out) {
  const StarDistance across(prism.outline);
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    return extruded(across(seen_from_above(p)), p.y, prism.half_height, 0);
  });
}

ISOMARCH_LANES_END
