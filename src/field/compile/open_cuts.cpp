#include "field/compile/open_cuts.h"

#include <algorithm>
#include <span>

#include "field/compile/cover.h"
#include "field/compile/lathe.h"
#include "field/compile/tape.h"
#include "field/triangles/distance/flat_ends.h"

namespace isomarch {
namespace {

// What lets a form be lengthened without changing the part that is there.
struct FlatEnds {
  bool only_along_y = true;
  double round = 0;  // of the rims, which move with the ends
  double flare = 0;  // by how much the radius grows for each unit of y
};

double flare_of(const Cone& cone) { return (cone.top_radius - cone.bottom_radius) / (2.0 * cone.half_height); }

std::optional<FlatEnds> flat_ends_of(const Shape& shape) {
  if (const auto* box = primitive_in<Cuboid>(shape)) return FlatEnds{.only_along_y = false, .round = box->round};
  if (const auto* cylinder = primitive_in<Cylinder>(shape)) return FlatEnds{.round = cylinder->round};
  if (const auto* cone = primitive_in<Cone>(shape)) return FlatEnds{.flare = flare_of(*cone)};
  if (const auto* extrude = modifier_in<Extrude>(shape)) return FlatEnds{.round = extrude->round};
  if (primitive_in<Thread>(shape) != nullptr) return FlatEnds{};
  if (primitive_in<MeshShape>(shape) != nullptr) return FlatEnds{.only_along_y = false};
  if (primitive_in<Prism>(shape) != nullptr || modifier_in<Revolve>(shape) != nullptr) return FlatEnds{};
  return std::nullopt;
}

// Whether the node's surface depends on its children's fields away from their own surfaces.
bool measures_children(const Shape& shape) {
  if (const auto* csg = std::get_if<Csg>(&shape.form)) return !csg->is_hard();
  if (const auto* extrude = modifier_in<Extrude>(shape)) return extrude->round > 0;
  return modifier_in<Offset>(shape) != nullptr || modifier_in<Shell>(shape) != nullptr ||
         modifier_in<Displace>(shape) != nullptr;
}

// The cutters of one `subtract`.
class CutOpener {
 public:
  // Under a node that measures, the field has to stay as the format defines it, unless that would leave a lid.
  CutOpener(const Shape& cut, bool only_flush)
      : solid_(cover_of(cut.children.front())), only_flush_(only_flush), path_{&cut} {}

  // The cutter shapes the solid as far as `blend` beyond its own surface.
  void open(Shape& cutter, double blend) {
    path_.push_back(&cutter);
    blend /= smallest(glm::abs(cutter.placement.scale));
    const Csg* csg = std::get_if<Csg>(&cutter.form);
    if (const std::optional<FlatEnds> ends = flat_ends_of(cutter)) {
      if (blend == 0 || ends->flare == 0) open_ends(cutter, *ends, blend);
    } else if (only_arranges(cutter) && (blend == 0 || csg == nullptr || csg->is_hard_union())) {
      for (Shape& child : cutter.children) open(child, blend);
    }
    path_.pop_back();
  }

 private:
  void open_ends(Shape& cutter, const FlatEnds& ends, double blend) const {
    const Box written = bounds_of({cutter.form, cutter.children}).box;
    for (int axis = 0; axis < 3; axis++) {
      if (ends.only_along_y && axis != 1) continue;
      for (const int side : {-1, 1}) {
        const Box box{written.low - dvec3(cutter.overhang.below), written.high + dvec3(cutter.overhang.above)};
        float& overhang = (side < 0 ? cutter.overhang.below : cutter.overhang.above)[axis];
        double length = std::max(written.size()[(axis + 1) % 3], written.size()[(axis + 2) % 3]);
        if (ends.flare != 0) length = overhang > 0 ? 0 : std::min(length, room_before_tip(cutter, side));
        overhang += static_cast<float>(clear_length(box, axis, side, ends, blend, length));
      }
    }
  }

  static double room_before_tip(const Shape& cutter, int side) {
    const Cone& cone = *primitive_in<Cone>(cutter);
    const double narrowing = -side * flare_of(cone);
    return narrowing > 0 ? (side < 0 ? cone.bottom_radius : cone.top_radius) / narrowing : Box::kEndless;
  }

  // How far one end of the cutter's box should move out: by `wanted`, or by the most that is clear, or not at all.
  double clear_length(const Box& box, int axis, int side, const FlatEnds& ends, double blend, double wanted) const {
    const double end = side < 0 ? box.low[axis] : box.high[axis];
    const double rounding = kRounding * box.size()[axis];
    const auto is_clear = [&](double from, double to) {
      Box slab = box.grown(blend + std::max(side * ends.flare, 0.0) * to);
      slab.low[axis] = std::min(end + side * from, end + side * (to + blend));
      slab.high[axis] = std::max(end + side * from, end + side * (to + blend));
      return has_nothing_to_cut(slab);
    };
    const double shortest = wanted / 64;
    if (wanted == 0 || !is_clear(rounding - ends.round, shortest)) return 0;
    const double long_enough = only_flush_ ? 100 * rounding : wanted;
    if (is_clear(-long_enough, shortest)) return 0;
    while (wanted > shortest && !is_clear(rounding, wanted)) wanted /= 2;
    return wanted;
  }

  // `box` is in the frame of the node in hand.
  bool has_nothing_to_cut(const Box& box) const {
    Cover cover{box};
    for (size_t depth = path_.size() - 1; depth > 0; depth--) {
      cover = arranged(*path_[depth], cover);
      for (const Shape& other : cutters_in(depth - 1)) {
        if (&other != path_[depth]) std::erase_if(cover, [&](const Box& part) { return lies_within(part, other); });
      }
    }
    std::erase_if(cover, [&](const Box& part) { return lies_in_hollow(part, path_.front()->children.front()); });
    return !covers_meet(cover, solid_);
  }

  // The children of a node on the path that all cut, unless they are too many to try each against each.
  std::span<const Shape> cutters_in(size_t depth) const {
    const Csg* csg = std::get_if<Csg>(&path_[depth]->form);
    const std::span<const Shape> children = path_[depth]->children;
    if (csg == nullptr || children.size() > kMostCompared) return {};
    return depth == 0 ? children.subspan(1) : children.first(csg->is_hard_union() ? children.size() : 0);
  }

  const Cover solid_;
  const bool only_flush_;
  std::vector<const Shape*> path_;  // from the `subtract` down to the node in hand
};

void open_cuts_within(Shape& shape, bool measured) {
  const Csg* csg = std::get_if<Csg>(&shape.form);
  if (csg != nullptr && csg->kind == Csg::Kind::subtract && shape.children.size() > 1) {
    CutOpener opener(shape, measured);
    const double blend = csg->reach(shape.children.size());
    for (Shape& cutter : std::span(shape.children).subspan(1)) opener.open(cutter, blend);
  }
  measured |= measures_children(shape);
  for (Shape& child : shape.children) open_cuts_within(child, measured);
}

}  // namespace

void open_cuts(std::vector<Shape>& objects) {
  for (Shape& object : objects) open_cuts_within(object, false);
}

Shape lengthened(const Shape& shape, const Overhang& overhang) {
  const auto [below, above] = overhang;
  const vec3 growth = (below + above) / 2.0f;
  Shape result = shape;
  if (modifier_in<Revolve>(shape) != nullptr) {
    move_flat_ends(result.children.front(), overhang);
    return result;
  }
  if (const auto* mesh = primitive_in<MeshShape>(shape)) {
    const auto unit = static_cast<float>(mesh->half_side());
    if (const auto longer = triangles::with_ends_moved(*mesh->solid, below / unit, above / unit)) {
      *primitive_in<MeshShape>(result) = {longer};
      result.placement.translate = shape.placement.parent_from_local()(mesh->centre());
      result.placement.scale *= mesh->half_side();
    }
    return result;
  }
  result.placement.translate = shape.placement.parent_from_local()(dvec3(above - below) / 2.0);
  if (auto* box = primitive_in<Cuboid>(result)) box->half_size += growth;
  if (auto* cylinder = primitive_in<Cylinder>(result)) cylinder->half_height += growth.y;
  if (auto* prism = primitive_in<Prism>(result)) prism->half_height += growth.y;
  if (auto* extrude = modifier_in<Extrude>(result)) extrude->half_height += growth.y;
  if (auto* thread = primitive_in<Thread>(result)) {
    thread->half_height += growth.y;
    thread->crest -= (above.y - below.y) / 2;
  }
  if (auto* cone = primitive_in<Cone>(result)) {
    const auto flare = static_cast<float>(flare_of(*cone));
    *cone = {std::max(cone->bottom_radius - flare * below.y, 0.0f), std::max(cone->top_radius + flare * above.y, 0.0f),
             cone->half_height + growth.y};
  }
  return result;
}

}  // namespace isomarch
