#include <cmath>

#include "field/evaluate/modifiers.lanes.h"
#include "field/evaluate/subquery.lanes.h"
#include "field/operators/csg.lanes.h"
#include "field/solids/solids.lanes.h"
#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr Floats Points::*kAxes[] = {&Points::x, &Points::y, &Points::z};

// Keeps the minimum of the child's field over several copies. Before each copy is read, the caller sets points() to the
// query's points in that copy's frame.
class NearestCopy {
 public:
  // If `where` is given, it receives each point in the frame of its nearest copy.
  NearestCopy(const TapeEntry* child, const Query& query, Floats& field, Points* where)
      : child_(child),
        query_(copy_of(query)),
        field_(field),
        where_(where),
        contact_(query.ghosts != nullptr ? child[-1].instruction->contact : 0) {}

  Points& points() { return query_.position; }

  void read_first() {
    evaluate_node(child_, query_, field_);
    if (where_ != nullptr) *where_ = query_.position;
  }

  // Whether a copy whose box is `gap` away can lower the field, or share a face with the nearest one.
  HWY_INLINE Mask may_win(Float gap, int i) const { return gap * child_->instruction->rise <= reach(i); }

  void read_another(LaneSet lanes) {
    lanes &= query_.wanted;
    const BoxBound bound(*child_->instruction);
    LaneSet rivals = 0;
    for (const int i : vectors_in(lanes)) rivals |= lanes_of(bound(load(query_.position, i)) <= reach(i), i) & lanes;
    if (rivals == 0) return;
    Floats other;
    evaluate_lanes(child_, query_, rivals, other);
    const CsgFold unite(Csg{});
    LaneSet cancelled = 0;
    for (const int i : vectors_in(rivals)) {
      if (contact_ > 0)
        cancelled |= lanes_of(unite.cancels(load(field_, i), load(other, i), contact_, load(query_.width, i)), i);
      const Mask wins = load(rivals, i) & (load(other, i) < load(field_, i));
      store(select(wins, load(other, i), load(field_, i)), field_, i);
      if (where_ != nullptr) store(select(wins, load(query_.position, i), load(*where_, i)), *where_, i);
    }
    if (cancelled != 0) report_ghosts(query_, cancelled & rivals, unite.side_of_cancelled(), field_);
  }

  float contact() const { return contact_; }
  const Bounds& bounds() const { return child_->instruction->bounds; }

 private:
  HWY_INLINE Float reach(int i) const {
    return contact_ > 0 ? abs(load(field_, i)) + contact_ : max(load(field_, i), 0.0f);
  }

  const TapeEntry* child_;
  Query query_;
  Floats& field_;
  Points* where_;
  float contact_;  // see Instruction::contact
};

// Maps ranks 0, 1, 2, 3, 4 ... to offsets 0, 1, -1, 2, -2 ... This lists the copies from nearest to farthest, for a
// point on the positive side of copy 0.
float alternating(int rank) {
  const int away = (rank + 1) / 2;
  return static_cast<float>(rank % 2 == 1 ? away : -away);
}

void find_nearest(const Mirror& mirror, const TapeEntry* child, const Query& query, Floats& out, Points* where) {
  NearestCopy nearest(child, query, out, where);
  const Box& box = nearest.bounds().box;
  const unsigned crossed = mirror.crossed_axes(box.grown(nearest.contact()));
  for (unsigned flips = 0; flips <= crossed; flips++) {
    if ((flips & ~crossed) != 0) continue;
    for (int axis = 0; axis < 3; axis++) {
      if (!mirror.axes[axis]) continue;
      const float side = (box.centre()[axis] < 0) == ((flips >> axis & 1U) != 0) ? 1 : -1;
      for (int i = 0; i < query.size; i += kLanes) {
        store(copysign(load(query.position.*kAxes[axis], i), side), nearest.points().*kAxes[axis], i);
      }
    }
    flips == 0 ? nearest.read_first() : nearest.read_another(query.wanted);
  }
}

// One axis of a repeat.
class Row {
 public:
  Row(const Repeat& repeat, int axis, const Query& query, NearestCopy& nearest)
      : nearest_(nearest),
        coordinate_(nearest.points().*kAxes[axis]),
        neighbourhood_(repeat.neighbourhood(nearest.bounds().box, axis)),
        spacing_(repeat.spacing[axis]),
        last_(repeat.count[axis] == Repeat::kEndless ? kInfinity : 0.5f * static_cast<float>(repeat.count[axis] - 1)),
        low_(static_cast<float>(nearest.bounds().box.low[axis])),
        high_(static_cast<float>(nearest.bounds().box.high[axis])) {
    if (spacing_ == 0) return;
    const float phase = repeat.count[axis] != Repeat::kEndless && repeat.count[axis] % 2 == 0 ? 0.5f : 0;
    for (int i = 0; i < query.size; i += kLanes) {
      const Float at = load(coordinate_, i);
      const Float place = clamp(round((at - neighbourhood_.centre) * (1 / spacing_) - phase) + phase, -last_, last_);
      store(place, place_, i);
      store(at - place * spacing_, home_, i);
      store(at - place * spacing_, coordinate_, i);
    }
  }

  int copies() const { return neighbourhood_.copies; }

  // Moves the points into the frame of the copy of that rank (see alternating()). Returns those of `lanes` for which
  // the copy exists and could lower the field.
  LaneSet enter(int rank, LaneSet lanes) {
    if (copies() == 1) return lanes;
    LaneSet result = 0;
    for (const int i : vectors_in(lanes)) {
      const Float home = load(home_, i);
      const Float away = alternating(rank) * copysign(1.0f, home - neighbourhood_.centre);
      const Float at = home - away * spacing_;
      const Float gap = max(low_ - at, at - high_);
      store(at, coordinate_, i);
      result |= lanes_of((abs(load(place_, i) + away) <= last_) & nearest_.may_win(gap, i), i);
    }
    return result & lanes;
  }

 private:
  const NearestCopy& nearest_;
  Floats& coordinate_;
  Neighbourhood neighbourhood_;
  Real spacing_, last_, low_, high_;
  Floats place_;  // the position of the copy whose centre is nearest, in units of the spacing
  Floats home_;   // the point's coordinate in that copy's frame
};

void find_nearest(const Repeat& repeat, const TapeEntry* child, const Query& query, Floats& out, Points* where) {
  NearestCopy nearest(child, query, out, where);
  Row x(repeat, 0, query, nearest);
  Row y(repeat, 1, query, nearest);
  Row z(repeat, 2, query, nearest);
  nearest.read_first();
  for (int a = 0; a < x.copies(); a++) {
    const LaneSet in_slab = x.enter(a, query.wanted & first_of_packet(query.size));
    for (int b = 0; b < y.copies() && in_slab != 0; b++) {
      const LaneSet in_line = y.enter(b, in_slab);
      for (int c = a == 0 && b == 0 ? 1 : 0; c < z.copies() && in_line != 0; c++) {
        nearest.read_another(z.enter(c, in_line));
      }
    }
  }
}

void find_nearest(const Ring& ring, const TapeEntry* child, const Query& query, Floats& out, Points* where) {
  NearestCopy nearest(child, query, out, where);
  const Neighbourhood& neighbourhood = ring.near;
  const Real sector = 2 * kPi / static_cast<float>(ring.count);
  Floats side;
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 p = load(query.position, i);
    const Float sectors = (atan2(-p.z, p.x) - neighbourhood.centre) * (1 / sector);
    const Float turn = round(sectors) * sector;
    store(copysign(1.0f, sectors - round(sectors)), side, i);
    store(turned_back_about_y(p, cos(turn), sin(turn)), nearest.points(), i);
  }
  nearest.read_first();
  if (neighbourhood.copies == 1) return;
  Points home;
  for (int i = 0; i < query.size; i += kLanes) store(load(nearest.points(), i), home, i);
  // The cosine and sine of one sector, and of the turn to the present pair of copies.
  const real2 step(ring.step);
  real2 turn(1, 0);
  for (int rank = 1; rank < neighbourhood.copies; rank++) {
    if (rank % 2 == 1) turn = {turn.x * step.x - turn.y * step.y, turn.y * step.x + turn.x * step.y};
    const Real cosine = turn.x;
    const Real sine = rank % 2 == 1 ? turn.y : -turn.y;
    for (int i = 0; i < query.size; i += kLanes) {
      store(turned_back_about_y(load(home, i), cosine, sine * load(side, i)), nearest.points(), i);
    }
    nearest.read_another(query.wanted);
  }
}

template <typename Copies>
Points in_nearest_copy(const Copies& copies, const TapeEntry* child, const Patch& patch) {
  Floats field;
  Points where;
  find_nearest(copies, child, {patch.position, patch.width, kPacketSize, first_of_packet(kPacketSize)}, field, &where);
  return where;
}

}  // namespace

void evaluate(const Mirror& mirror, const TapeEntry* child, const Query& query, Floats& out) {
  find_nearest(mirror, child, query, out, nullptr);
}

void evaluate(const Repeat& repeat, const TapeEntry* child, const Query& query, Floats& out) {
  find_nearest(repeat, child, query, out, nullptr);
}

void evaluate(const Ring& ring, const TapeEntry* child, const Query& query, Floats& out) {
  find_nearest(ring, child, query, out, nullptr);
}

void carry_inward(const Mirror& mirror, const TapeEntry* child, Patch& patch) {
  const Points where = in_nearest_copy(mirror, child, patch);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 product = load(where, i) * load(patch.position, i);
    const Vec3 flip(copysign(1.0f, product.x), copysign(1.0f, product.y), copysign(1.0f, product.z));
    warp_patch(patch, i, load(where, i), [&](const Vec3& v) HWY_ATTR { return v * flip; });
  }
}

void carry_inward(const Repeat& repeat, const TapeEntry* child, Patch& patch) {
  patch.position = in_nearest_copy(repeat, child, patch);
}

void carry_inward(const Ring& ring, const TapeEntry* child, Patch& patch) {
  const Points where = in_nearest_copy(ring, child, patch);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec2 from(load(patch.position.x, i), load(patch.position.z, i));
    const Vec2 to(load(where.x, i), load(where.z, i));
    const Float turn = atan2(cross(from, to), dot(from, to));
    const Vec2 phase(cos(turn), sin(turn));
    warp_patch(patch, i, load(where, i),
               [&](const Vec3& v) HWY_ATTR { return turned_back_about_y(v, phase.x, phase.y); });
  }
}

ISOMARCH_LANES_END
