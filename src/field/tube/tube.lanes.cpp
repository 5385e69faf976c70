#include "field/tube/tube.lanes.h"

#include <algorithm>
#include <array>
#include <cmath>

ISOMARCH_LANES_BEGIN
namespace {

using real4 = glm::vec<4, Real>;

// Finds the nearest of one piece's balls. Points are given from the centre of its first.
class PieceDistance {
 public:
  HWY_INLINE explicit PieceDistance(const Tube::Piece& piece)
      : terms_{piece.terms[0], piece.terms[1], piece.terms[2], piece.terms[3]},
        chord_(terms_[1] + terms_[2] + terms_[3]) {
    const Real squared = std::max<Real>(glm::dot(real3(chord_), real3(chord_)), 1e-36f);
    const Real flank = squared - chord_.w * chord_.w;
    if (flank > 0) {
      per_chord_ = real3(chord_) / squared;
      lean_ = chord_.w == 0 ? 0 : chord_.w / (std::sqrt(squared) * std::sqrt(flank));
    } else if (chord_.w > 0) {
      // The radius changes faster than the centre moves, so the larger end holds all the rest.
      least_t_ = 1;
    }
  }

  HWY_INLINE Vec3 start() const { return real3(terms_[0]); }

  // For the straight piece with the same ends, there is a closed form. This also gives the ball's t.
  HWY_INLINE Float to_chord(const Vec3& p, Float& t) const {
    t = dot(p, per_chord_);
    if (lean_ != 0) t = fma(length(fma(real3(chord_), -t, p)), lean_, t);
    t = clamp(t, least_t_, 1.0f);
    return length(fma(real3(chord_), -t, p)) - fma(t, chord_.w, terms_[0].w);
  }

  // Starts from the chord's t, and uses Newton's method. With q from the point to the centre, the distance |q| - r is
  // least where dot(q, q') - r' |q| is 0.
  HWY_INLINE Float to_curve(const Vec3& p, Float t, int steps) const {
    const real3 a(terms_[1]);
    const real3 b(terms_[2]);
    const real3 c(terms_[3]);
    // Toward the centre of a bend, the distance may have no dip within the piece. An end is nearest then.
    Float least = min(length(p), length(p - real3(chord_)) - chord_.w);
    for (int step = 0;; step++) {
      const Vec3 q = fma(fma(fma(c, t, b), t, a), t, -p);
      const Float gap = length(q);
      least = min(least, gap - fma(fma(t, terms_[3].w, terms_[2].w), t, terms_[1].w) * t);
      if (step == steps) return least - terms_[0].w;
      const Vec3 half_turning = fma(c, 3.0f * t, b);
      const Vec3 velocity = fma(half_turning + b, t, a);
      const Float half_swelling = fma(t, 3 * terms_[3].w, terms_[2].w);
      const Float growth = fma(half_swelling + terms_[2].w, t, terms_[1].w);
      const Float along = dot(q, velocity);
      const Float speed = dot(velocity, velocity);
      const Float slope =
          speed + 2.0f * (dot(q, half_turning) - half_swelling * gap) - growth * along / max(gap, 1e-30f);
      t = saturate(t - (along - growth * gap) / max(slope, fma(speed, 0.02f, 1e-36f)));
    }
  }

 private:
  std::array<real4, 4> terms_;
  real4 chord_;
  real3 per_chord_{0};
  Real least_t_ = 0;
  Real lean_ = 0;  // how far t moves toward the thick end, for each unit of distance from the chord
};

// Walks the BVH with a whole packet, nearer branch first. A branch is left only where it is surely farther than the
// best so far, so neither the order nor the other lanes change a result.
struct TubeSearch {
  const Tube::Body& body;
  const Points& position;
  Floats& least;

  HWY_INLINE Float limit(int i, float margin) const {
    return fma(abs(load(least, i)), 1e-6f, load(least, i)) + (margin + body.rounding);
  }

  void visit(size_t index, LaneSet lanes) const {
    const Bvh::Node& node = body.bvh.nodes[index];
    LaneSet near = 0;
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = load(position, i);
      const Vec3 gap = max(max(Vec3(node.reach.low) - p, p - node.reach.high), 0.0f);
      near |= lanes_of(dot(gap, gap) <= square(max(limit(i, body.radii[index]), 0.0f)), i);
    }
    near &= lanes;
    if (near == 0) return;
    if (node.size == 1) return measure(body.pieces[node.member], near);

    const vec3 point(position[std::countr_zero(near)]);
    const auto squared_gap = [&](size_t child) {
      const Reach& box = body.bvh.nodes[child].reach;
      const vec3 gap = point - glm::clamp(point, box.low, box.high);
      return glm::dot(gap, gap);
    };
    const size_t left = index + 1;
    const size_t right = left + body.bvh.nodes[left].size;
    const bool left_first = squared_gap(left) <= squared_gap(right);
    visit(left_first ? left : right, near);
    visit(left_first ? right : left, near);
  }

  void measure(const Tube::Piece& piece, LaneSet lanes) const {
    const PieceDistance distance(piece);
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = load(position, i) - distance.start();
      Float t;
      Float found = distance.to_chord(p, t);
      if (piece.bulge > 0) {
        if (!any(load(lanes, i) & (found <= limit(i, piece.bulge)))) continue;
        found = distance.to_curve(p, t, piece.steps + (kPrecise ? 2 : 0));
      }
      store(min(load(least, i), found), least, i);
    }
  }
};

}  // namespace

void evaluate(const Tube& tube, const Query& query, Floats& out) {
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, out, i);
  TubeSearch{*tube.body, query.position, out}.visit(0, query.wanted & first_of_packet(query.size));
}

ISOMARCH_LANES_END
