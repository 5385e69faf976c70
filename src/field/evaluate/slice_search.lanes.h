// The distance to a solid whose plane slices have each been moved rigidly, as a twist or a bend moves them.
//
// If a slice's plane is h away from a point, and the solid is v away from the point's projection within that plane,
// then the distance to the solid is the least sqrt(h^2 + v^2) over all slices. That is a search in one dimension.
// Beside a face or an edge, h^2 + v^2 is close to a parabola, so successive parabolic interpolation needs few samples.
//
// The child's field stands in for v. It is too small where the child's surface leans toward other slices, and the
// result is corrected for that by the child's slope at the best sample.
//
// The search is local, so the result is an estimate and no bound: in a concave corner it may find the farther face.
//
// A type of `Slices` gives:
//   kAxis                   the child's axis that numbers the slices;
//   low, high               the range of slices that hold anything;
//   rate                    by how many radians the slices turn for each unit along that axis;
//   greatest_correction     the most by which the lean of a surface can shorten the distance, as a factor;
//   own(p)                  the slice that passes through p;
//   speed(p)                about how fast p's projection moves through the child, from slice to slice;
//   project(p, slice)       a Projection.
#pragma once

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

struct Projection {
  Vec3 in_child;  // the point's projection onto the slice, in the child's space
  Float height;   // the point's distance from the slice's plane
};

template <typename Slices>
class SliceSearch {
 public:
  HWY_INLINE SliceSearch(const Slices& slices, const TapeEntry* child, const Query& query)
      : slices_(slices), child_(child), query_(query) {}

  // Finds the signed distance in the query's wanted lanes.
  void run(Floats& out) {
    const LaneSet lanes = query_.wanted;
    fill(out, 0);
    // Sample the nearest slice, and one on each side of it.
    Samples first[3];
    for (const int i : vectors_in(lanes)) {
      store(slices_.own(load(query_.position, i)), own_, i);
      store(clamp(load(own_, i), slices_.low, slices_.high), first[1].slice, i);
    }
    sample(lanes, first[1]);
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = load(query_.position, i);
      const Float middle = load(first[1].slice, i);
      const Float reach = min(sqrt(load(first[1].squared, i)) / fma(slices_.speed(p), 0.5f, 2.0f), 0.6f * longest());
      const Float spacing = max(reach, fma(abs(middle), 1e-6f, 1e-30f));
      store(middle - spacing, first[0].slice, i);
      store(middle + spacing, first[2].slice, i);
    }
    sample(lanes, first[0]);
    sample(lanes, first[2]);

    // Search downhill.
    LaneSet forward = 0;
    for (const int i : vectors_in(lanes)) {
      forward |= lanes_of(load(first[2].squared, i) < load(first[0].squared, i), i);
      store(kNothing, out, i);
    }
    Track track;
    for (const int i : vectors_in(lanes)) start(first, load(forward, i), track, i);
    descend(track, lanes, forward);
    correct(track, lanes, out);

    // The other way may lead over a ridge to a nearer minimum, such as the other side of a groove. Look there, at a
    // slice that is still nearer than the distance found, and search on only if the curve bends down.
    Samples far;
    LaneSet sheared = 0;
    for (const int i : vectors_in(lanes)) {
      sheared |= lanes_of(slices_.speed(load(query_.position, i)) > kSlightSpeed, i) & lanes;
    }
    for (const int i : vectors_in(sheared)) {
      const Float middle = load(first[1].slice, i);
      const Float room = sqrt(max(square(load(out, i)) - square(middle - load(own_, i)), 0.0f));
      const Float offset = max(min(0.7f * room, 3 * longest()), 1.5f * (load(first[2].slice, i) - middle));
      store(select(load(forward, i), middle - offset, middle + offset), far.slice, i);
    }
    sample(sheared, far);
    LaneSet ridge = 0;
    for (const int i : vectors_in(sheared)) {
      const Mask ahead = !load(forward, i);
      start(first, ahead, track, i);
      accept(far, ahead, track, i);
      const auto slope_after = [&](int k) HWY_ATTR {
        return (load(track.y[k + 1], i) - load(track.y[k], i)) / (load(track.x[k + 1], i) - load(track.x[k], i));
      };
      ridge |= lanes_of(slope_after(1) < max(slope_after(0), 0.0f), i) & sheared;
    }
    descend(track, ridge, ~forward);
    for (const int i : vectors_in(ridge)) {
      ridge &= ~lanes_of(load(track.best.squared, i) >= load(first[1].squared, i), i);
    }
    if (ridge != 0) correct(track, ridge, out);

    for (const int i : vectors_in(lanes)) {
      const Mask inside = (load(first[1].field, i) < 0.0f) & (load(own_, i) == load(first[1].slice, i));
      store(select(inside, -load(out, i), load(out, i)), out, i);
    }
  }

 private:
  static constexpr int kMostSteps = 6;
  // Below this speed, no other minimum is more than 12% nearer than the point's own slice, so none is looked for.
  static constexpr float kSlightSpeed = 0.5f;
  // The search ends when the parabola promises to lower the squared distance by less than this share.
  static constexpr float kTolerance = 0.004f;

  struct Samples {
    Floats slice, field, squared;  // `squared` is height^2 + field^2
    Points in_child;
  };

  // The state of a search in one direction.
  struct Track {
    Floats x[3], y[3];  // three samples in order: x is the slice, negated when going backward, and y is `squared`
    Samples best;
    Floats gain;  // how far the parabola dips below the best sample
  };

  // A parabola is no guide over much more than a radian of turning.
  float longest() const { return 1.1f / slices_.rate; }

  // Evaluates the child at points(i), for only those vectors i that hold any of `lanes`, and calls take(i, field).
  template <typename Place, typename Take>
  HWY_INLINE void read(LaneSet lanes, const Place& points, const Take& take) const {
    if (lanes == 0) return;
    Query packed;
    packed.size = 0;
    packed.wanted = 0;
    for (const int i : vectors_in(lanes)) {
      store(points(i), packed.position, packed.size);
      store(load(query_.width, i), packed.width, packed.size);
      packed.wanted |= (lanes & whole_vector(i)) >> i << packed.size;
      packed.size += kLanes;
    }
    Floats field;
    evaluate_node(child_, packed, field);
    int slot = 0;
    for (const int i : vectors_in(lanes)) {
      take(i, min(load(field, slot), kNothing));
      slot += kLanes;
    }
  }

  // Fills in `samples` at their slices.
  void sample(LaneSet lanes, Samples& samples) const {
    read(
        lanes,
        [&](int i) HWY_ATTR {
          const Projection projection = slices_.project(load(query_.position, i), load(samples.slice, i));
          store(projection.in_child, samples.in_child, i);
          store(square(projection.height), samples.squared, i);
          return projection.in_child;
        },
        [&](int i, Float field) HWY_ATTR {
          store(field, samples.field, i);
          store(fma(field, field, load(samples.squared, i)), samples.squared, i);
        });
  }

  // Makes a sample the best in the lanes of `which` where it is lower, and is within the range of slices.
  HWY_INLINE void offer(Mask which, const Samples& from, Samples& best, int i) const {
    const Float slice = load(from.slice, i);
    which &= (load(from.squared, i) < load(best.squared, i)) & (slice >= slices_.low) & (slice <= slices_.high);
    store(select(which, load(from.field, i), load(best.field, i)), best.field, i);
    store(select(which, load(from.squared, i), load(best.squared, i)), best.squared, i);
    store(select(which, load(from.in_child, i), load(best.in_child, i)), best.in_child, i);
  }

  // Starts a search from the first three samples: toward higher slices where `ahead` is set, and lower ones elsewhere.
  HWY_INLINE void start(const Samples (&first)[3], Mask ahead, Track& track, int i) const {
    for (int k = 0; k < 3; k++) {
      store(select(ahead, load(first[k].slice, i), -load(first[2 - k].slice, i)), track.x[k], i);
      store(select(ahead, load(first[k].squared, i), load(first[2 - k].squared, i)), track.y[k], i);
    }
    store(load(first[1].field, i), track.best.field, i);
    store(load(first[1].squared, i), track.best.squared, i);
    store(load(first[1].in_child, i), track.best.in_child, i);
    store(0.0f, track.gain, i);
    offer(ahead, first[2], track.best, i);
    offer(!ahead, first[0], track.best, i);
  }

  // Adds a sample, and keeps the three around the lowest, or the last three while the search still advances.
  HWY_INLINE void accept(const Samples& next, Mask ahead, Track& track, int i, Mask which = every_lane()) const {
    offer(which, next, track.best, i);
    const Float x = select(ahead, load(next.slice, i), -load(next.slice, i));
    const Float y = load(next.squared, i);
    const Mask beyond = x > load(track.x[2], i);
    const Mask before = x < load(track.x[1], i);
    const Mask lower = y < load(track.y[1], i);
    const auto insert = [&](Floats(&to)[3], Float added) HWY_ATTR {
      const Float a = load(to[0], i), b = load(to[1], i), c = load(to[2], i);
      store(select(before, select(lower, a, added), select(lower | beyond, b, a)), to[0], i);
      store(select(beyond, c, select(lower, added, b)), to[1], i);
      store(select(before, select(lower, b, c), select(lower & (!beyond), c, added)), to[2], i);
    };
    insert(track.x, x);
    insert(track.y, y);
  }

  // Follows the parabolas down to the nearest minimum.
  void descend(Track& track, LaneSet lanes, LaneSet forward) const {
    const auto& x = track.x;
    const auto& y = track.y;
    const Samples& best = track.best;
    Floats& gain = track.gain;
    Samples next;
    LaneSet open = lanes;
    for (int step = 0;; step++) {
      for (const int i : vectors_in(open)) {
        const Mask ahead = load(forward, i);
        const Float a = load(x[0], i), b = load(x[1], i), c = load(x[2], i);
        // The parabola is y[1] + slope (x - b) + curve (x - b)^2.
        const Float slope_in = (load(y[1], i) - load(y[0], i)) / (b - a);
        const Float curve = ((load(y[2], i) - load(y[1], i)) / (c - b) - slope_in) / (c - a);
        const Float slope = fma(curve, b - a, slope_in);
        const auto parabola = [&](Float at) HWY_ATTR { return fma(fma(curve, at - b, slope), at - b, load(y[1], i)); };
        const auto in_range = [&](Float at) HWY_ATTR {
          return clamp(at, select(ahead, Float(slices_.low), -slices_.high),
                       select(ahead, Float(slices_.high), -slices_.low));
        };
        Float to = clamp(select(curve > 0.0f, b - 0.5f * slope / curve, fma(c - a, 1.5f, c)), a, c + longest());
        // A parabola that falls below 0 is wrong, and could lead through a thin solid to its far face. Go only part
        // way.
        const Float fall = -fma(2.0f * curve, c - b, slope);
        to = in_range(select((parabola(to) < 0.0f) & (fall > 0.0f), min(to, c + 1.3f * load(y[2], i) / fall), to));
        const Float least = load(best.squared, i);
        const Float promised = least - parabola(to);
        const Float dip = select(promised > 0.0f, min(promised, 0.1f * least), 0.0f);
        store(select(load(open, i), dip, load(gain, i)), gain, i);
        // Over a wide, steep bracket the vertex may meet the best sample by chance, so such a bracket is narrowed.
        const Mask settled = dip <= kTolerance * least;
        const Float side = select(c - b > b - a, c - b, a - b);
        const Mask doubtful =
            (abs(side) > 0.25f * longest()) & (curve * square(side) > 0.5f * least) & (load(y[1], i) <= least);
        to = select(settled, in_range(fma(side, 0.25f, b)), to);
        const Mask worth_it = ((!settled) | doubtful) & (to != a) & (to != b) & (to != c);
        open &= ~lanes_of(!worth_it, i);
        store(select(load(open, i), select(ahead, to, -to), 0.0f), next.slice, i);
      }
      if (open == 0 || step == kMostSteps) break;
      sample(open, next);
      for (const int i : vectors_in(open)) accept(next, load(forward, i), track, i, load(open, i));
    }
  }

  // Within its slice, a flat surface is field / slope away, where `slope` is the part of the child's gradient that lies
  // in the slice. Minimising over slices with that in place of the field scales the squared distance by
  // (h^2 + field^2) / (h^2 + (field x slope)^2), with h and the field taken at the best sample.
  void correct(const Track& track, LaneSet lanes, Floats& distance) const {
    const Samples& best = track.best;
    Floats spacing;
    Floats squared_slope;
    for (const int i : vectors_in(lanes)) {
      const Float rounding = fma(largest(abs(load(best.in_child, i))), 1e-5f, 1e-30f);
      store(max(0.02f * abs(load(best.field, i)), rounding), spacing, i);
    }
    const auto add_slope_along = [&](int axis, float weight) HWY_ATTR {
      vec3 way(0);
      way[axis] = 1;
      read(
          lanes, [&](int i) HWY_ATTR { return fma(Vec3(way), load(spacing, i), load(best.in_child, i)); },
          [&](int i, Float field) HWY_ATTR {
            const Float slope = (field - load(best.field, i)) / load(spacing, i);
            store(fma(square(slope), weight, load(squared_slope, i)), squared_slope, i);
          });
    };
    // A plain distance has a gradient of length 1, so its slope across the slices gives the rest.
    const Bounds& bounds = child_->instruction->bounds;
    const bool plain = bounds.lipschitz <= 1 && bounds.shortfall <= 1;
    fill(squared_slope, plain ? 1 : 0);
    for (int axis = 0; axis < 3; axis++) {
      if ((axis == Slices::kAxis) == plain) add_slope_along(axis, plain ? -1 : 1);
    }
    const double most = slices_.greatest_correction * bounds.shortfall;
    const auto least_share = static_cast<float>(1 / (most * most));
    for (const int i : vectors_in(lanes)) {
      const Float squared = load(best.squared, i);
      const Float in_slice = square(load(best.field, i)) / max(squared, 1e-37f);
      const Float share = max(fma(in_slice, load(squared_slope, i) - 1.0f, 1.0f), least_share);
      // From beyond the last slice, the search cannot come half way to a rounded end, so its lean adds to the height.
      const Float lean = plain ? abs(load(best.field, i)) * sqrt(saturate(1.0f - load(squared_slope, i))) : 0.0f;
      const Float beyond = max(slices_.low - load(own_, i), load(own_, i) - slices_.high);
      const Float extra = 2.0f * lean * max(beyond - lean, 0.0f);
      const Float found = min(sqrt((squared - load(track.gain, i)) / share + extra), load(distance, i));
      store(select(load(lanes, i), found, load(distance, i)), distance, i);
    }
  }

  const Slices slices_;
  const TapeEntry* child_;
  const Query& query_;
  Floats own_;  // the slice through each point
};

ISOMARCH_LANES_END
