#include <cmath>

#include "field/evaluate/refine.lanes.h"
#include "field/primitives/solids.lanes.h"
#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Vec3 untwisted(const Twist& twist, const Vec3& p) {
  return turned_back_about_y(p, cos(twist.rate * p.y), sin(twist.rate * p.y));
}

// Returns the vector from the bend's axis to p, in units of the bend's radius. It is (0, 1) when p is the origin.
HWY_INLINE Vec2 spoke(const Bend& bend, const Vec3& p) {
  return {clamp(bend.rate * p.x, -1e18f, 1e18f), clamp(1.0f - bend.rate * p.y, -1e18f, 1e18f)};
}

HWY_INLINE Vec3 unbent(const Bend& bend, const Vec3& p) {
  const Vec2 out = spoke(bend, p);
  // The height is (1 - length(out)) / rate, rearranged to avoid cancellation when the bend is slight.
  const Float height = (p.y * (1.0f + out.y) - p.x * out.x) / (1.0f + length(out));
  return {atan2(out.x, out.y) / bend.rate, height, p.z};
}

// A long child wraps around the axis several times. In straightened space, those turns repeat once per circumference.
Repeat turns_of(const Bend& bend) { return {.spacing = {2 * kPi / std::abs(bend.rate), 0, 0}}; }

// Evaluates only the turn that is centred on the origin. Its two ends meet at a seam on the far side of the circle.
// Each end fades out beyond the seam, so that the field has no jump there.
void evaluate_one_turn(const Bend& bend, const TapeEntry* child, const Query& straight, Floats& out) {
  const float circumference = turns_of(bend).spacing.x;
  const auto fade = static_cast<float>(2 * child->instruction->bounds.lipschitz);
  Floats other_end;
  evaluate_node(child, straight, out);
  evaluate_moved(child, straight, other_end,
                 [&](const Vec3& p) HWY_ATTR { return Vec3(p.x - copysign(circumference, p.x), p.y, p.z); });
  for (int i = 0; i < straight.size; i += kLanes) {
    const Float past_seam = circumference / 2 - abs(load(straight.position.x, i));
    store(min(load(out, i), fma(past_seam, fade, load(other_end, i))), out, i);
  }
}

// The first-order estimate has two faults on a tight twist. The middle of a groove seems far from both its sides, which
// one sample above the point and one below correct. The threads also seem to extend beyond their bounding cylinder, so
// the result is raised to the distance to that cylinder.
void refine_twist(const Twist& twist, const TapeEntry* child, const Query& query, Floats& out) {
  constexpr float kFarthestLook = 0.7f;  // the greatest offset of those samples, in radians of twist
  refine_by_slope(twist, child, query, out);
  if (!twist.wall(child->instruction->bounds.box)) return;
  const Floats first_order = out;
  for (const float way : {1.0f, -1.0f}) {
    Query beside{query.position, query.width, query.size, query.wanted};
    Floats shift;
    for (int i = 0; i < query.size; i += kLanes) {
      store(clamp(0.5f * load(first_order, i), 0.0f, kFarthestLook / std::abs(twist.rate)), shift, i);
      store(fma(load(shift, i), way, load(query.position.y, i)), beside.position.y, i);
    }
    Floats there;
    evaluate(twist, child, beside, there);
    for (int i = 0; i < query.size; i += kLanes) {
      store(min(load(out, i), length(Vec2(max(load(there, i), 0.0f), load(shift, i)))), out, i);
    }
  }
  const auto radius = static_cast<float>(swept_about_y(child->instruction->bounds.box).high.x);
  for (int i = 0; i < query.size; i += kLanes) {
    const Float beyond = distance_from_y_axis(load(query.position, i)) - radius;
    store(select(beyond > 0.0f, max(load(out, i), beyond), load(out, i)), out, i);
  }
}

}  // namespace

void evaluate(const Twist& twist, const TapeEntry* child, const Query& query, Floats& out) {
  if (query.refined) return refine_twist(twist, child, query, out);
  const std::optional<double> wall = twist.wall(child->instruction->bounds.box);
  if (!wall) {
    evaluate_moved(child, query, out, [&](const Vec3& p) HWY_ATTR { return untwisted(twist, p); });
    const float ceiling = Twist::kWideCeiling / std::abs(twist.rate);
    for (int i = 0; i < query.size; i += kLanes) {
      const Float steepening = 1.0f + std::abs(twist.rate) * distance_from_y_axis(load(query.position, i));
      store(clamp(load(out, i), -ceiling, ceiling) / max(steepening / Twist::kWideSteepening, 1.0f), out, i);
    }
    return;
  }
  const auto radius = static_cast<float>(*wall);
  evaluate_moved(child, query, out, [&](const Vec3& p) HWY_ATTR {
    const Float shrink = radius / max(distance_from_y_axis(p), radius);
    return untwisted(twist, {p.x * shrink, p.y, p.z * shrink});
  });
  for (int i = 0; i < query.size; i += kLanes) {
    const Float beyond = distance_from_y_axis(load(query.position, i)) - radius;
    store(select(beyond > 0.0f, length(Vec2(load(out, i), beyond)), load(out, i)), out, i);
  }
}

void carry_inward(const Twist& twist, const TapeEntry* /*child*/, Patch& patch) {
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 p = load(patch.position, i);
    const Vec2 phase(cos(twist.rate * p.y), sin(twist.rate * p.y));
    const Vec3 drift = Vec3(-p.z, 0.0f, p.x) * twist.rate;
    warp_patch(patch, i, untwisted(twist, p),
               [&](const Vec3& v) HWY_ATTR { return turned_back_about_y(fma(drift, v.y, v), phase.x, phase.y); });
  }
}

void evaluate(const Bend& bend, const TapeEntry* child, const Query& query, Floats& out) {
  if (query.refined) return refine_by_slope(bend, child, query, out);
  const Box& box = child->instruction->bounds.box;
  const auto core = static_cast<float>(bend.core(box));
  const auto core_height = static_cast<float>((1 - bend.core(box)) / bend.rate);
  Query straight = query;
  Floats heights;
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 q = unbent(bend, load(query.position, i));
    store(q.y, heights, i);
    store(Vec3(q.x, bend.rate > 0 ? min(q.y, core_height) : max(q.y, core_height), q.z), straight.position, i);
  }
  if (bend.winds(box)) {
    evaluate(turns_of(bend), child, straight, out);
  } else {
    evaluate_one_turn(bend, child, straight, out);
  }

  const float unit = 1 / std::abs(bend.rate);
  for (int i = 0; i < query.size; i += kLanes) {
    const Float radius = 1.0f - bend.rate * load(straight.position.y, i);
    // Around the axis the field could change by half a circumference. Clamping it keeps the fade into the core gentle.
    const Float field = clamp(load(out, i), -radius * unit, (radius + core) * unit);
    const Float into_core = abs(load(heights, i) - load(straight.position.y, i));
    store(mix(field, core * unit, into_core / (core * unit)), out, i);
  }
}

void carry_inward(const Bend& bend, const TapeEntry* child, Patch& patch) {
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 p = load(patch.position, i);
    const Float radius = max(length(spoke(bend, p)), 1e-6f);
    const Vec2 out = spoke(bend, p) / radius;
    warp_patch(patch, i, unbent(bend, p), [&](const Vec3& v) HWY_ATTR {
      return Vec3((v.x * out.y + v.y * out.x) / radius, v.y * out.y - v.x * out.x, v.z);
    });
  }
  if (bend.winds(child->instruction->bounds.box)) carry_inward(turns_of(bend), child, patch);
}

ISOMARCH_LANES_END
