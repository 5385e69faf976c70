#include "field/triangles/distance/nearest.lanes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

ISOMARCH_LANES_BEGIN
namespace {

using triangles::DistanceTree;
constexpr int kTreeWidth = DistanceTree::kWidth;

HWY_INLINE Vec3 load_rows(const DistanceTree::Rows& rows, int i) {
  return {load(&rows[0][i]), load(&rows[1][i]), load(&rows[2][i])};
}

HWY_INLINE Vec3 in_frames(const DistanceTree::Frames& frames, const Vec3& point, int i) {
  const Vec3 p = point - load_rows(frames.origin, i);
  return {dot(p, load_rows(frames.axes[0], i)), dot(p, load_rows(frames.axes[1], i)),
          dot(p, load_rows(frames.axes[2], i))};
}

// A vector that is wider than a row has read beyond it.
HWY_INLINE Float within_row(Float values) {
  return kLanes > kTreeWidth ? select(first_lanes(kTreeWidth), values, kInfinity) : values;
}

HWY_INLINE float least_lane(Float values) { return hn::GetLane(hn::MinOfLanes(FloatTag(), values.raw)); }

// The children of one node that the search has yet to enter. Each is its box's squared distance, with its slot in place
// of the lowest bits, so that the least of them also says which child that is.
class WaitingChildren {
 public:
  HWY_INLINE void measure(const DistanceTree::Node& node, const Vec3& point) {
    node_ = &node;
    for (int i = 0; i < kTreeWidth; i += kLanes) {
      const Vec3 beyond = max(abs(in_frames(node.frames, point, i)) - load_rows(node.half_size, i), 0.0f);
      // The least normal float keeps the keys from being denormal.
      const Int bits = float_bits(max(dot(beyond, beyond), 1.2e-38f));
      store(within_row(float_from_bits((bits & -kTreeWidth) | (lane_index() + i))), &keys_[i]);
    }
  }

  struct Taken {
    int32_t child;
    int waiting;  // how many children were within the limit, that one among them; if none was, it means nothing
  };

  // Removes the nearest child. `limit` is a squared distance.
  HWY_INLINE Taken take(float limit) {
    Float least = load(keys_.data());
    for (int i = kLanes; i < kTreeWidth; i += kLanes) least = min(least, load(&keys_[i]));
    least = hn::MinOfLanes(FloatTag(), least.raw);
    int waiting = 0;
    for (int i = 0; i < kTreeWidth; i += kLanes) {
      const Float keys = load(&keys_[i]);
      waiting += count(keys <= limit);
      store(select(keys == least, kInfinity, keys), &keys_[i]);
    }
    return {node_->children[first_lane(float_bits(least)) & (kTreeWidth - 1)], waiting};
  }

 private:
  std::array<float, std::max(kTreeWidth, kLanes)> keys_;
  const DistanceTree::Node* node_;
};

HWY_INLINE Float squared_distance_to_side(const Vec2& p, const Vec2& side, Float per_squared_length) {
  const Vec2 away = p - side * saturate(dot(p, side) * per_squared_length);
  return dot(away, away);
}

// Lowers the squared distances to the triangles that the point is in front of, and to those that it is behind.
HWY_INLINE void measure_leaf(const DistanceTree::Leaf& leaf, const Vec3& point, Float& front, Float& back) {
  for (int i = 0; i < kTreeWidth; i += kLanes) {
    const Vec3 local = in_frames(leaf.frames, point, i);
    const Float base = load(&leaf.base[i]);
    const Vec2 from_left(local.x, local.y);
    const Vec2 from_right(local.x - base, local.y);
    const Vec2 left(load(&leaf.tip_x[i]), load(&leaf.tip_y[i]));
    const Vec2 right(left.x - base, left.y);
    const Float to_base = square(local.x - clamp(local.x, 0.0f, base)) + square(local.y);
    const Float to_outline = min(to_base, min(squared_distance_to_side(from_left, left, load(&leaf.per_left[i])),
                                              squared_distance_to_side(from_right, right, load(&leaf.per_right[i]))));
    const Mask over = min(local.y, min(cross(from_left, left), cross(right, from_right))) > 0.0f;
    const Float squared = within_row(fma(local.z, local.z, select(over, 0.0f, to_outline)));
    const Mask behind = local.z < 0.0f;
    front = min(front, select(behind, kInfinity, squared));
    back = min(back, select(behind, squared, kInfinity));
  }
}

// The greatest squared distance that rounding cannot tell from this distance.
HWY_INLINE Float with_ties(Float distance) { return square(fma(distance, 1 + 2e-6f, 5e-7f)); }

// One depth-first search for each point, nearest child first. Here the lanes hold a node's children or a leaf's
// triangles, so no point's answer owes anything to another.
//
// Each step of a search waits for the one before, and which step comes next cannot be predicted. So the searches take
// turns, and those that take the same kind of step do so together. The processor then overlaps them, with no branch.
class NearestSearches {
 public:
  NearestSearches(const DistanceTree& tree, const Points& points) : tree_(tree), points_(points) {}

  HWY_INLINE void run(const Floats& reach, LaneSet lanes, NearestTriangles& out) {
    for (const int i : vectors_in(lanes)) store(with_ties(load(reach, i)), limits_, i);
    for (LaneSet rest = lanes; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      depths_[lane] = -1;
      targets_[lane] = 0;
      store(kInfinity, fronts_[lane].data());
      store(kInfinity, backs_[lane].data());
    }
    at_nodes_ = lanes;
    for (LaneSet open = lanes; open != 0; open = choose_steps(open)) {
      enter_nodes();
      enter_leaves();
    }
    out.front = out.back = 0;
    for (; lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      const float front = least_lane(load(fronts_[lane].data()));
      const float back = least_lane(load(backs_[lane].data()));
      out.distance[lane] = std::sqrt(std::min(front, back));
      out.front |= LaneSet{front <= limits_[lane]} << lane;
      out.back |= LaneSet{back <= limits_[lane]} << lane;
    }
  }

 private:
  HWY_INLINE Vec3 point(int lane) const { return {points_.x[lane], points_.y[lane], points_.z[lane]}; }

  // Returns the searches that go on. Their path drops a node as soon as no child of it is left waiting.
  HWY_INLINE LaneSet choose_steps(LaneSet open) {
    LaneSet stepping = 0;
    LaneSet leaves = 0;
    for (LaneSet rest = open & ~ended_; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const WaitingChildren::Taken taken = paths_[depths_[lane]][lane].take(limits_[lane]);
      const int depth = depths_[lane] - static_cast<int>(taken.waiting <= 1);
      depths_[lane] = depth;
      targets_[lane] = taken.child;
      stepping |= LaneSet{taken.waiting > 0} << lane;
      leaves |= LaneSet{taken.child < 0} << lane;
      ended_ |= LaneSet{depth < 0} << lane;
    }
    at_leaves_ = stepping & leaves;
    at_nodes_ = stepping & ~leaves;
    ended_ &= ~at_nodes_;
    return (open & ~ended_) | at_leaves_;
  }

  HWY_INLINE void enter_nodes() {
    for (LaneSet rest = at_nodes_; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      paths_[++depths_[lane]][lane].measure(tree_.nodes()[targets_[lane]], point(lane));
    }
  }

  HWY_INLINE void enter_leaves() {
    for (LaneSet rest = at_leaves_; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      Float front = load(fronts_[lane].data());
      Float back = load(backs_[lane].data());
      measure_leaf(tree_.leaves()[~targets_[lane]], point(lane), front, back);
      store(front, fronts_[lane].data());
      store(back, backs_[lane].data());
    }
    // This is apart from the loop above because its steps wait for each other, and would hold that one up.
    for (LaneSet rest = at_leaves_; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const float least = least_lane(min(load(fronts_[lane].data()), load(backs_[lane].data())));
      limits_[lane] = std::min(limits_[lane], first_lane(with_ties(std::sqrt(least))));
    }
  }

  template <typename Item>
  using ForEachPoint = std::array<Item, kPacketSize>;

  const DistanceTree& tree_;
  const Points& points_;
  LaneSet at_nodes_ = 0, at_leaves_ = 0;  // the searches whose next step is into a node, or into a leaf
  LaneSet ended_ = 0;                     // those with no node left on their paths
  Floats limits_;                         // the squared distance beyond which nothing matters
  ForEachPoint<int32_t> targets_;         // the node or leaf, as Node::children gives it
  ForEachPoint<int> depths_;
  ForEachPoint<std::array<float, kLanes>> fronts_, backs_;  // the least squared distances so far
  std::array<ForEachPoint<WaitingChildren>, triangles::BoxTree::kMostDepth> paths_;
};

}  // namespace

void find_nearest_triangles(const triangles::DistanceTree& tree, const Points& points, const Floats& reach,
                            LaneSet lanes, NearestTriangles& out) {
  NearestSearches(tree, points).run(reach, lanes, out);
}

ISOMARCH_LANES_END
