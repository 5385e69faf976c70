#include "render/valley.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Each narrows the valley by about a golden section.
constexpr int kMostSoundings = 9;
constexpr float kAgreement = 0.001f;

// The three of the four places that still hold the least between them.
HWY_INLINE Valley narrowed(const Valley& old, Float x, Float clearance) {
  const Mask before = x < old.x[1];
  const Mask lower = clearance < old.clearance[1];
  const auto pick = [&](const Float(&was)[3], Float added, Float(&now)[3]) HWY_ATTR {
    now[0] = select(before, select(lower, was[0], added), select(lower, was[1], was[0]));
    now[1] = select(lower, added, was[1]);
    now[2] = select(before, select(lower, was[1], was[2]), select(lower, was[2], added));
  };
  Valley valley;
  pick(old.x, x, valley.x);
  pick(old.clearance, clearance, valley.clearance);
  return valley;
}

}  // namespace

void Valleys::settle(std::span<const Step> parts, const Penumbra& penumbra, const Points& direction, float side,
                     Floats& least) {
  LaneSet open = 0;
  for (const int i : vectors_in(lanes_)) {
    const Float lowest = load(least, i);
    open |= lanes_of((lowest > kDark) & (load(depth_, i) < min(lowest + 0.1f, 1.1f)), i) & lanes_;
  }
  LaneSet agreed = 0;  // once may be chance
  for (int sounding = 0; sounding < kMostSoundings && open != 0; sounding++) {
    Query query;
    query.size = 0;
    query.wanted = 0;
    Floats places;
    for (const int i : vectors_in(open)) {
      const Valley valley = at(i);
      const Float in = valley.x[1] - valley.x[0];
      const Float out = valley.x[2] - valley.x[1];
      const Float x = valley.x[1] + 0.382f * select(out > in, out, -in);
      store(x, places, i);
      const Float t = select(load(open, i), -1.0f / x, 0.0f);
      store(fma(load(direction, i), t, load(penumbra.origin, i)), query.position, query.size);
      store(load(penumbra.pixel, i), query.width, query.size);
      query.wanted |= (open & whole_vector(i)) >> i << query.size;
      query.size += kLanes;
    }
    Reading reading;
    evaluate(parts, query, reading);
    int slot = 0;
    for (const int i : vectors_in(open)) {
      const Mask sounded = load(open, i);
      const Float x = load(places, i);
      const Float clearance = min(side * load(reading.distance, slot) / penumbra.width(-1.0f / x, i), kClear);
      slot += kLanes;
      const Valley valley = narrowed(at(i), x, max(clearance, 0.0f));
      const Float depth = min(valley.bottom(), valley.clearance[1]);
      const LaneSet agrees = lanes_of(abs(depth - load(depth_, i)) < kAgreement, i);
      open &= ~(agrees & agreed);
      agreed = (agreed & ~whole_vector(i)) | agrees;
      keep(sounded, valley, i);
      store(select(sounded, depth, load(depth_, i)), depth_, i);
    }
  }
  for (const int i : vectors_in(lanes_)) store(min(load(least, i), load(depth_, i)), least, i);
}

ISOMARCH_LANES_END
