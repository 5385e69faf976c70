#include "field/compile/cover.h"

#include <algorithm>
#include <numeric>

#include "field/compile/tape.h"

namespace isomarch {
namespace {

constexpr size_t kMostBoxes = 64;

Box all_of_cover(const Cover& cover) {
  return std::accumulate(cover.begin(), cover.end(), Box{}, [](const Box& a, const Box& b) { return a.joined(b); });
}

Cover placed(Cover cover, const Placement& placement) {
  if (cover.size() > kMostBoxes) cover = {all_of_cover(cover)};
  const Affine map = placement.parent_from_local();
  for (Box& box : cover) box = box.mapped(map);
  return cover;
}

// Each box, under each of the maps copy(0) to copy(count - 1).
template <typename Copy>
Cover copies_of(const Cover& inner, int count, const Copy& copy) {
  Cover cover;
  for (int i = 0; i < count; i++) {
    for (const Box& box : inner) cover.push_back(box.mapped(copy(i)));
  }
  return cover;
}

Cover copied(const Mirror& mirror, Cover cover) {
  for (int axis = 0; axis < 3; axis++) {
    if (!mirror.axes[axis]) continue;
    cover = copies_of(cover, 2, [&](int i) {
      dvec3 flip(1);
      flip[axis] -= 2 * i;
      return scaling(flip);
    });
  }
  return cover;
}

Cover copied(const Repeat& repeat, Cover cover) {
  const Box whole = repeat.bounds({all_of_cover(cover)}).box;
  for (int axis = 0; axis < 3; axis++) {
    const int count = repeat.count[axis];
    if (repeat.spacing[axis] == 0) continue;
    if (count == Repeat::kEndless || count * cover.size() > kMostBoxes) return {whole};
    cover = copies_of(cover, count, [&](int i) {
      Affine move;
      move.offset[axis] = (i - (count - 1) / 2.0) * repeat.spacing[axis];
      return move;
    });
  }
  return cover;
}

Cover copied(const Ring& ring, const Cover& cover) {
  if (ring.count * cover.size() > kMostBoxes) return {swept_about_y(all_of_cover(cover))};
  return copies_of(cover, ring.count, [&](int i) { return Affine{rotation({0, 360.0 * i / ring.count, 0})}; });
}

Cover drawn_out(const Elongate& elongate, Cover cover) {
  for (Box& box : cover) box = elongate.bounds({box}).box;
  return cover;
}

// A blend adds to the children only where two of them are within its reach.
void add_blends(const Shape& shape, const Csg& csg, Cover& cover) {
  Cover near;
  for (const Shape& child : shape.children) {
    const Box box = bounds_of(child).lowered(csg.reach(shape.children.size())).box;
    for (const Box& earlier : near) cover.push_back(box.overlap(earlier));
    near.push_back(box);
  }
}

// An endless side has none.
dvec3 rounding_of(const Box& box) {
  return glm::mix(kRounding * box.size(), dvec3(0), glm::greaterThan(box.size(), dvec3(Box::kEndless / 2)));
}

}  // namespace

bool only_arranges(const Shape& node) {
  if (const auto* csg = std::get_if<Csg>(&node.form)) return csg->is_hard();
  return modifier_in<Mirror>(node) != nullptr || modifier_in<Repeat>(node) != nullptr ||
         modifier_in<Ring>(node) != nullptr || modifier_in<Elongate>(node) != nullptr;
}

Cover arranged(const Shape& node, const Cover& inner) {
  if (const auto* mirror = modifier_in<Mirror>(node)) return placed(copied(*mirror, inner), node.placement);
  if (const auto* repeat = modifier_in<Repeat>(node)) return placed(copied(*repeat, inner), node.placement);
  if (const auto* ring = modifier_in<Ring>(node)) return placed(copied(*ring, inner), node.placement);
  if (const auto* elongate = modifier_in<Elongate>(node)) return placed(drawn_out(*elongate, inner), node.placement);
  return placed(inner, node.placement);
}

Cover cover_of(const Shape& shape) {
  constexpr size_t kMostBlended = 8;
  const Csg* csg = std::get_if<Csg>(&shape.form);
  if (csg == nullptr ? only_arranges(shape) : csg->kind == Csg::Kind::subtract) {
    return arranged(shape, cover_of(shape.children.front()));
  }
  const bool unites = csg != nullptr && csg->kind == Csg::Kind::unite;
  if (!unites || shape.children.size() > (csg->is_hard() ? kMostBoxes : kMostBlended)) return {bounds_of(shape).box};

  Cover cover;
  for (const Shape& child : shape.children) std::ranges::copy(cover_of(child), std::back_inserter(cover));
  if (!csg->is_hard()) add_blends(shape, *csg, cover);
  return placed(cover, shape.placement);
}

bool lies_within(const Box& box, const Shape& shape) {
  const auto* cuboid = primitive_in<Cuboid>(shape);
  const auto* cylinder = primitive_in<Cylinder>(shape);
  if (cuboid == nullptr && cylinder == nullptr) return false;
  const Box local = box.mapped(shape.placement.parent_from_local().inverse());
  const dvec3 reach = glm::max(-local.low, local.high) * (1 - kRounding);
  const dvec3 room = cuboid != nullptr ? dvec3(cuboid->half_size) - reach
                                       : dvec3(cylinder->radius - std::hypot(reach.x, reach.z),
                                               cylinder->half_height - reach.y, Box::kEndless);
  // Near only one face, it is clear of the round edges.
  const dvec3 near(glm::lessThan(room, dvec3(cuboid != nullptr ? cuboid->round : cylinder->round)));
  return smallest(room) >= 0 && near.x + near.y + near.z <= 1;
}

bool lies_in_hollow(const Box& box, const Shape& shape) {
  const Box local = box.mapped(shape.placement.parent_from_local().inverse());
  if (const auto* shell = modifier_in<Shell>(shape)) {
    const Shape& child = shape.children.front();
    return !child.placement.is_uneven() && lies_within(local.grown(shell->half_thickness), child);
  }
  const Csg* csg = std::get_if<Csg>(&shape.form);
  if (csg == nullptr || csg->kind != Csg::Kind::subtract || shape.children.size() > kMostCompared) return false;
  return std::any_of(shape.children.begin() + 1, shape.children.end(),
                     [&](const Shape& cutter) { return lies_within(local, cutter); }) ||
         lies_in_hollow(local, shape.children.front());
}

bool covers_meet(const Cover& a, const Cover& b) {
  return std::ranges::any_of(a, [&](const Box& one) {
    return std::ranges::any_of(b, [&](const Box& other) {
      return !other.empty() && smallest(one.overlap(other).size() - rounding_of(one) - rounding_of(other)) > 0;
    });
  });
}

}  // namespace isomarch
