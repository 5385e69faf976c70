#include <cmath>
#include <numbers>

#include "field/evaluate/refine.lanes.h"
#include "field/evaluate/slice_search.lanes.h"
#include "field/solids/solids.lanes.h"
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

// A twist turns each horizontal slice of its child.
struct TwistedSlices {
  static constexpr int kAxis = 1;
  Twist twist;
  float low, high, rate;
  float greatest_correction = std::numbers::sqrt2_v<float>;

  TwistedSlices(const Twist& of, const Box& box)
      : twist(of), low(static_cast<float>(box.low.y)), high(static_cast<float>(box.high.y)), rate(std::abs(of.rate)) {}

  HWY_INLINE static Float own(const Vec3& p) { return p.y; }
  HWY_INLINE Float speed(const Vec3& p) const { return rate * distance_from_y_axis(p); }
  HWY_INLINE Projection project(const Vec3& p, Float slice) const {
    return {untwisted(twist, {p.x, slice, p.z}), slice - p.y};
  }
};

// A bend stands each slice of constant x on a spoke of its circle.
struct BentSlices {
  static constexpr int kAxis = 0;
  Bend bend;
  float low, high, rate;
  float greatest_correction;

  BentSlices(const Bend& of, const Box& box)
      : bend(of), low(static_cast<float>(box.low.x)), high(static_cast<float>(box.high.x)), rate(std::abs(of.rate)) {
    const double outer = std::max(1 - of.rate * box.low.y, 1 - of.rate * box.high.y);
    greatest_correction = static_cast<float>(std::hypot(1, std::max(outer, 1.0)));
  }

  HWY_INLINE Float own(const Vec3& p) const {
    const Float x = unbent(bend, p).x;
    const float circumference = 2 * kPi / rate;
    return x - circumference * round((x - (low + high) / 2) / circumference);
  }
  HWY_INLINE static Float speed(const Vec3& /*p*/) { return 1.0f; }
  HWY_INLINE Projection project(const Vec3& p, Float slice) const {
    // Half angles give 1 - cosine without cancellation when the bend is slight.
    const Float half_sine = sin(0.5f * bend.rate * slice);
    const Float sine = 2.0f * half_sine * cos(0.5f * bend.rate * slice);
    const Float versine = 2.0f * square(half_sine);
    const Float above_axis = p.y - 1 / bend.rate;
    return {{slice, p.y - above_axis * versine - p.x * sine, p.z}, fma(above_axis, sine, p.x - p.x * versine)};
  }
};

}  // namespace

void evaluate(const Twist& twist, const TapeEntry* child, const Query& query, Floats& out) {
  if (query.refined) return SliceSearch(TwistedSlices(twist, child->instruction->bounds.box), child, query).run(out);
  const std::optional<double> wall = twist.wall();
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
  const Box& box = child->instruction->bounds.box;
  if (query.refined) {
    return bend.keeps_slices_apart(box) ? SliceSearch(BentSlices(bend, box), child, query).run(out)
                                        : refine_by_slope(bend, child, query, out);
  }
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
