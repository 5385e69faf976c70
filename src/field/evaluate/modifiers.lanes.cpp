#include "field/evaluate/modifiers.lanes.h"

#include "field/evaluate/refine.lanes.h"
#include "field/solids/profiles.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Vec3 closed_up(const Elongate& elongate, const Vec3& p) {
  return p - min(max(p, Vec3(-elongate.half_gap)), Vec3(elongate.half_gap));
}

}  // namespace

void evaluate(const Stretch& stretch, const TapeEntry* child, const Query& query, Floats& out) {
  if (query.refined) return refine(stretch, child, query, out);
  const float least = stretch.least();
  Query inner = copy_of(query);
  for (int i = 0; i < query.size; i += kLanes) {
    store(load(query.position, i) * Vec3(Real{1} / real3(stretch.scale)), inner.position, i);
    store(load(query.width, i) / stretch.greatest(), inner.width, i);
  }
  evaluate_node(child, inner, out);
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) * least, out, i);
}

void carry_inward(const Stretch& stretch, const TapeEntry* /*child*/, Patch& patch) {
  map_patch({scaling(1.0f / stretch.scale).linear, vec3(0)}, patch, patch);
}

void evaluate(const Offset& offset, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_node(child, query, out);
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) - offset.distance, out, i);
}

void evaluate(const Shell& shell, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_node(child, query, out);
  for (int i = 0; i < query.size; i += kLanes) store(abs(load(out, i)) - shell.half_thickness, out, i);
}

void evaluate(const Elongate& elongate, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_moved(child, query, out, [&](const Vec3& p) HWY_ATTR { return closed_up(elongate, p); });
}

void carry_inward(const Elongate& elongate, const TapeEntry* /*child*/, Patch& patch) {
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const SurfacePoint point = load(patch, i);
    const Vec3 inner = closed_up(elongate, point.position);
    store(inner, patch.position, i);
    store(closed_up(elongate, point.position + point.dpdx) - inner, patch.dpdx, i);
    store(closed_up(elongate, point.position + point.dpdy) - inner, patch.dpdy, i);
  }
}

void evaluate(const Extrude& extrude, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_moved(child, query, out, [](const Vec3& p) HWY_ATTR {
    const Vec2 flat = seen_from_above(p);
    return Vec3(flat.x, flat.y, 0.0f);
  });
  for (int i = 0; i < query.size; i += kLanes) {
    store(extruded(load(out, i), load(query.position.y, i), extrude.half_height, extrude.round), out, i);
  }
}

void evaluate(const Revolve& revolve, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_moved(child, query, out,
                 [&](const Vec3& p) HWY_ATTR { return Vec3(distance_from_y_axis(p) - revolve.offset, p.y, 0.0f); });
}

ISOMARCH_LANES_END
