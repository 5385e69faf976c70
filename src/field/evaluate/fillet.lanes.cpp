#include "field/evaluate/fillet.lanes.h"

#include <algorithm>
#include <array>
#include <vector>

#include "field/evaluate/flush_faces.lanes.h"
#include "field/evaluate/subquery.lanes.h"
#include "field/operators/csg.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// These lengths are in radii of the fillet.
constexpr float kFilletReach = 2;          // from a point of a fillet to either child
constexpr float kFilletDepth = 4;          // from 1 to this depth behind the surface, a fillet's effect fades out
constexpr float kNormalSpacing = 0.01f;    // of the differences that give a normal
constexpr float kFarthestBall = 16;        // from the point; it is reached in a crease of 7 degrees
constexpr float kSettled = 2e-4f;          // a ball that is this near to touching is left where it is
constexpr float kWidestCrack = 0.05f;      // children that come this near to each other make a crease
constexpr float kBehindFlushFace = 0.25f;  // where a fillet is measured that ends at such a face
constexpr float kFlushGap = 2e-3f;         // faces that are this close lie in one plane
constexpr int kMostRolls = 6;
constexpr int kMostNewtonSteps = 4;

// How near an operand must be to shape a fillet, where the nearest is at `hard`. Beyond a flush face, the end of a
// fillet may be the nearest thing from any distance.
HWY_INLINE Float reach_from(Float hard, float radius) { return length(Vec2(max(hard, 0.0f), kFilletReach * radius)); }

// For each lane, a plane that touches an operand: the field's normal, and the value that the plane gives at the
// lane's own point.
struct TangentPlanes {
  Points normal;
  Floats value;
};

// The fillet between two operands, taken as a union.
class Fillet {
 public:
  Fillet(const Operand& a, const Operand& b, const Query& query, float radius)
      : operands_{a, b}, origin_(copy_of(query)), radius_(radius) {
    origin_.ghosts = nullptr;
    origin_.refined = false;
  }

  // Lowers `field` to the fillet's in the query's wanted lanes, where the operands' own fields are `a` and `b`.
  void lower(const Floats& a, const Floats& b, Floats& field) {
    LaneSet lanes = origin_.wanted;
    Floats reach;
    for (const int i : vectors_in(lanes)) store(reach_from(min(load(a, i), load(b, i)), radius_), reach, i);
    Floats beyond;
    const LaneSet moved = step_behind_flush_faces(reach, beyond);
    std::array<Floats, 2> values{a, b};
    for (int k = 0; k < 2 && moved != 0; k++) measure(k, origin_.position, moved, values[k]);
    for (const int i : vectors_in(lanes)) lanes &= ~lanes_of(min(load(values[0], i), load(values[1], i)) >= radius_, i);
    if (lanes == 0) return;
    for (int k = 0; k < 2; k++) touch(k, origin_.position, values[k], lanes, planes_[k]);

    const std::array<TangentPlanes, 2> nearest_planes = planes_;
    Floats distance;
    const LaneSet wedged = roll_ball(lanes, distance);
    planes_ = nearest_planes;
    const LaneSet filled = meet_in_crease(wedged);
    for (const int i : vectors_in(filled)) {
      const Float hard = min(load(a, i), load(b, i));
      const Float hard_there = min(load(values[0], i), load(values[1], i));
      const Float gain = max(hard_there - (load(radii_, i) - load(distance, i)), 0.0f);
      const Float fade = saturate((hard / radius_ + kFilletDepth) / (kFilletDepth - 1));
      const Float rounded = max(max(hard, hard_there) - gain * fade, load(beyond, i));
      store(select(load(filled, i), min(load(field, i), rounded), load(field, i)), field, i);
    }
  }

 private:
  // Near a flush face the operands' fields measure that face, and not the two that form the crease. So the points move
  // away from it, to where the fillet has the same cross-section. Gives how far they were beyond it, and returns those
  // that have moved.
  LaneSet step_behind_flush_faces(const Floats& reach, Floats& beyond) {
    fill(beyond, -kNothing);
    fill(radii_, radius_);
    LaneSet moved = 0;
    const Points start = origin_.position;
    for (const FlushFace& face :
         find_flush_faces(operands_[0], operands_[1], start, origin_.wanted, reach, kFlushGap * radius_)) {
      const Real margin = std::min<Real>((face.hollow ? kFilletReach : kBehindFlushFace) * radius_, face.depth / 2);
      for (const int i : vectors_in(face.lanes)) {
        const Mask near = load(face.lanes, i);
        const Vec3 p = load(origin_.position, i);
        const Float step = select(near, max(dot(p, face.normal) - face.level + margin, 0.0f), 0.0f);
        store(fma(face.normal, -step, p), origin_.position, i);
        moved |= lanes_of(step > 0.0f, i);
        if (face.hollow) {
          // The ball is within the primitives, and must fit there.
          store(select(near, min(load(radii_, i), 0.9f * margin), load(radii_, i)), radii_, i);
        } else {
          store(max(load(beyond, i), select(near, dot(load(start, i), face.normal) - face.level, -kNothing)), beyond,
                i);
        }
      }
    }
    return moved;
  }

  // An operand's field. The other lanes of `out` stay as they are.
  void measure(int k, const Points& at, LaneSet lanes, Floats& out) const {
    Query query = copy_of(origin_);
    for (int i = 0; i < query.size; i += kLanes) store(load(at, i), query.position, i);
    query.wanted = lanes;
    Floats field;
    evaluate_lanes(operands_[k].node, query, lanes, field);
    for (const int i : vectors_in(lanes)) {
      store(select(load(lanes, i), load(field, i) * operands_[k].sign, load(out, i)), out, i);
    }
  }

  // Replaces the lanes' planes with those at the given points, where the operand's field is `field`.
  void touch(int k, const Points& at, const Floats& field, LaneSet lanes, TangentPlanes& planes) const {
    if (lanes == 0) return;
    Points nearby{field, field, field};
    Points beside = at;
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) {
      for (const int i : vectors_in(lanes)) store(load(at.*axis, i) + kNormalSpacing * radius_, beside.*axis, i);
      measure(k, beside, lanes, nearby.*axis);
      beside.*axis = at.*axis;
    }
    for (const int i : vectors_in(lanes)) {
      const Vec3 normal = normalize((load(nearby, i) - Vec3(load(field, i))) / radius_);
      const Float value = load(field, i) + dot(normal, load(origin_.position, i) - load(at, i));
      store(select(load(lanes, i), normal, load(planes.normal, i)), planes.normal, i);
      store(select(load(lanes, i), value, load(planes.value, i)), planes.value, i);
    }
  }

  // The shortest way from each point to where both planes have the value `level`. `in_wedge` is whether no shorter way
  // leads to where both have at least that value.
  HWY_INLINE Vec3 way_to_level(Float level, int i, Mask& in_wedge) const {
    const Vec3 a = load(planes_[0].normal, i);
    const Vec3 b = load(planes_[1].normal, i);
    const Float rise_a = level - load(planes_[0].value, i);
    const Float rise_b = level - load(planes_[1].value, i);
    // The sum and the difference of two unit vectors are at right angles, so the way along each is found by itself.
    const Vec3 sum = a + b;
    const Vec3 difference = a - b;
    const Float along_sum = (rise_a + rise_b) / max(dot(sum, sum), 1e-8f);
    const Float along_difference = (rise_a - rise_b) / max(dot(difference, difference), 1e-8f);
    in_wedge = along_sum > abs(along_difference);
    const Vec3 way = fma(sum, along_sum, difference * along_difference);
    return way * min(kFarthestBall * radius_ / max(length(way), 1e-30f), 1.0f);
  }

  // Gives the way from each point to the centre of the nearest ball that is clear of both planes. Returns the lanes in
  // which that ball touches both.
  LaneSet place_ball(LaneSet lanes, Points& ways) const {
    LaneSet wedged = 0;
    for (const int i : vectors_in(lanes)) {
      Mask in_wedge;
      const Vec3 to_both = way_to_level(load(radii_, i), i, in_wedge);
      const Float a = load(planes_[0].value, i);
      const Float b = load(planes_[1].value, i);
      const Vec3 to_one =
          select(a < b, load(planes_[0].normal, i), load(planes_[1].normal, i)) * (load(radii_, i) - min(a, b));
      store(select(in_wedge, to_both, to_one), ways, i);
      wedged |= lanes_of(in_wedge, i);
    }
    return wedged & lanes;
  }

  // Finds the distance from each point to the centre of the nearest ball that is clear of both operands, and returns
  // the lanes in which it may touch both. Between flat faces the first step is exact.
  //
  // Where a surface curves away from its plane, the ball has room to come nearer, and the plane is taken again. Where
  // one curves toward it, the plane is kept: what is in the way may be another face, whose own fillet meets this one in
  // a mitre.
  LaneSet roll_ball(LaneSet lanes, Floats& distance) {
    Points ways;
    lanes = place_ball(lanes, ways);
    LaneSet rolling = lanes;
    for (int step = 0; step < kMostRolls && rolling != 0; step++) {
      Points centre = origin_.position;
      for (const int i : vectors_in(rolling)) store(load(centre, i) + load(ways, i), centre, i);
      LaneSet loose = 0;
      for (int k = 0; k < 2; k++) {
        TangentPlanes& planes = planes_[k];
        Floats field = radii_;
        measure(k, centre, rolling, field);
        LaneSet apart = 0;
        for (const int i : vectors_in(rolling)) {
          const Float foreseen = load(planes.value, i) + dot(load(planes.normal, i), load(ways, i));
          const Float room = select(load(rolling, i), max(load(field, i) - foreseen, 0.0f), 0.0f);
          store(load(planes.value, i) + room, planes.value, i);
          apart |= lanes_of(room > kSettled * radius_, i);
        }
        touch(k, centre, field, apart, planes);
        loose |= apart;
      }
      place_ball(rolling, ways);
      rolling = loose;
    }
    for (const int i : vectors_in(lanes)) store(length(load(ways, i)), distance, i);
    return lanes;
  }

  // Returns those of the lanes whose operands meet nearby, by seeking the crease with Newton's method. In the others
  // the ball is only held by a gap, or by a thin wall, and those are to stay. This moves the points, so it comes last.
  LaneSet meet_in_crease(LaneSet lanes) {
    LaneSet apart = lanes;
    Points& crease = origin_.position;
    for (int step = 0; apart != 0; step++) {
      for (const int i : vectors_in(apart)) {
        Mask in_wedge;
        store(load(crease, i) + way_to_level(0.0f, i, in_wedge), crease, i);
      }
      std::array<Floats, 2> fields{};
      for (int k = 0; k < 2; k++) measure(k, crease, apart, fields[k]);
      for (const int i : vectors_in(apart)) {
        apart &= ~lanes_of(max(load(fields[0], i), load(fields[1], i)) < kWidestCrack * radius_, i);
      }
      if (step == kMostNewtonSteps) break;
      for (int k = 0; k < 2; k++) touch(k, crease, fields[k], apart, planes_[k]);
    }
    return lanes & ~apart;
  }

  std::array<Operand, 2> operands_;
  Query origin_;
  float radius_;
  Floats radii_;
  std::array<TangentPlanes, 2> planes_{};
};

struct NearOperand {
  Floats field;
  Operand operand;
  LaneSet lanes;  // in which it is near enough to have a fillet
};

// Gives the hard union of the operands, and returns those that may be near enough to have a fillet.
std::vector<NearOperand> unite_operands(const TapeEntry* join, const Csg& csg, const Query& query, Floats& hard) {
  const CsgFold unite(Csg{});
  const float contact = query.ghosts != nullptr ? join->instruction->contact : 0;
  std::vector<NearOperand> operands;
  Floats reach;
  fill(reach, kInfinity);
  fill(hard, kNothing);
  for (const TapeEntry* child = join + 1; child != join + join->size; child += child->size) {
    const bool hollow = csg.needs(child == join + 1 ? 0 : 1);
    LaneSet lanes = query.wanted & first_of_packet(query.size);
    if (!hollow && child->instruction->costly) lanes = lanes_near(*child->instruction, query.position, lanes, reach);
    if (lanes == 0) continue;
    NearOperand next{.operand = {child, hollow ? -1.0f : 1.0f}};
    evaluate_lanes(child, query, lanes, next.field);
    LaneSet cancelled = 0;
    for (const int i : vectors_in(lanes)) {
      const Float field = select(load(lanes, i), load(next.field, i) * next.operand.sign, kNothing);
      if (contact > 0) cancelled |= lanes_of(unite.cancels(load(hard, i), field, contact, load(query.width, i)), i);
      store(field, next.field, i);
      store(min(load(hard, i), field), hard, i);
      store(reach_from(load(hard, i), csg.fillet), reach, i);
      lanes &= ~lanes_of(field > load(reach, i), i);
    }
    if (cancelled != 0) report_ghosts(query, cancelled, unite.side_of_cancelled(), hard);
    next.lanes = lanes;
    if (lanes != 0) operands.push_back(next);
  }
  for (NearOperand& operand : operands) {
    for (const int i : vectors_in(operand.lanes)) {
      const Mask too_deep = load(hard, i) <= -kFilletDepth * csg.fillet;
      operand.lanes &= ~lanes_of(too_deep | (load(operand.field, i) > load(reach, i)), i);
    }
  }
  return operands;
}

}  // namespace

// Each pair of operands has a fillet of its own, so the order of the children does not matter.
void evaluate_filleted(const TapeEntry* join, const Query& query, Floats& out) {
  const Csg& csg = *std::get_if<Csg>(&join->instruction->form);
  const std::vector<NearOperand> operands = unite_operands(join, csg, query, out);
  for (auto a = operands.begin(); a != operands.end(); ++a) {
    for (auto b = a + 1; b != operands.end(); ++b) {
      if ((a->lanes & b->lanes) == 0) continue;
      const Subquery some(query, a->lanes & b->lanes);
      std::array<Floats, 3> packed{};
      auto& [field_a, field_b, joined] = packed;
      some.take(a->field, field_a);
      some.take(b->field, field_b);
      some.take(out, joined);
      Fillet(a->operand, b->operand, some.query(), csg.fillet).lower(field_a, field_b, joined);
      some.give(joined, out);
    }
  }
  if (csg.kind == Csg::Kind::unite) return;
  for (int i = 0; i < query.size; i += kLanes) store(-load(out, i), out, i);
}

ISOMARCH_LANES_END
