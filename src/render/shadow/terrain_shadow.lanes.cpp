#include "render/shadow/terrain_shadow.lanes.h"

#include "field/evaluate/evaluate.lanes.h"
#include "render/march/terrain_march.lanes.h"

ISOMARCH_LANES_BEGIN

void clear_terrain(Workspace& work, const Ground& ground, const Penumbra& penumbra, const Points& direction,
                   const Floats& length, LaneSet lanes, Floats& least) {
  Query query{penumbra.origin, penumbra.pixel, kPacketSize, lanes};
  // A hit may be a little under the ground, which must not shade it.
  Floats sunk;
  evaluate_node(&ground.entry, query, sunk);
  for (const int i : vectors_in(lanes)) {
    const Float pixel = load(penumbra.pixel, i);
    store(clamp(load(penumbra.lift, i) - load(sunk, i), 0.0f, pixel), sunk, i);
  }
  Floats along = penumbra.pixel;
  while (query.wanted != 0) {
    for (const int i : vectors_in(query.wanted)) {
      store(fma(load(direction, i), load(along, i), load(penumbra.origin, i)), query.position, i);
      // The ground keeps the detail that the camera saw, or it would shade itself, until the penumbra hides it.
      store(max(load(penumbra.pixel, i), 0.25f * load(penumbra.softness.rate, i) * load(along, i)), query.width, i);
    }
    Floats heights;
    evaluate_node(&ground.entry, query, heights);
    work.counts.steps += std::popcount(query.wanted);
    for (const int i : vectors_in(query.wanted)) {
      const Course course(ground, load(penumbra.origin, i), load(direction, i));
      const Float t = load(along, i);
      const Float width = penumbra.width(t, i);
      const Float height = load(heights, i) + load(sunk, i);
      // Convert height to clearance. A crest below a sloping ray is nearer to it than the vertical height says.
      const Float per_height = max(course.run, 0.5f) / width;
      const Float lowest = min(load(least, i), height * per_height);
      store(select(load(query.wanted, i), lowest, load(least, i)), least, i);

      // No crest fits in a stride that ends above the ground.
      const Float stride = max(height / max(ground.bulge * course.run, 0.25f), max(0.5f * width, t * 0x1p-8f));
      store(min(t + stride, load(length, i)), along, i);
      // Above the plane of the highest peaks, the clearance moves from its present value toward climb / softness and
      // stays between the two. The ray can stop once neither would darken it.
      const Float over_peaks = min(fma(course.climb, t, course.height), course.climb * t) * per_height;
      const Mask clear = (course.climb > 0.0f) & (over_peaks >= min(lowest, 1.0f));
      query.wanted &= ~lanes_of(clear | !(lowest > kDark) | !(t < load(length, i)), i);
    }
  }
}

ISOMARCH_LANES_END
