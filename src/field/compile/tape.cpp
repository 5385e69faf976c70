#include "field/compile/tape.h"

#include <algorithm>
#include <unordered_map>

#include "field/compile/cover.h"
#include "field/compile/lever.h"
#include "field/compile/mesh_levels.h"
#include "field/compile/open_cuts.h"
#include "field/compile/rewrite.h"

namespace isomarch {
namespace {

constexpr double kDoubleOverFloatRounding = 0x1p-29;
// A CSG operation on plain primitives is not Instruction::costly if its subtree has at most this many nodes.
constexpr int kFewNodes = 4;

// A similarity transform: a rotation or reflection, a uniform scale and a translation.
struct Pose {
  Affine frame_from_local;
  double scale = 1;
};

// Composes a placement with its parent's pose. A non-uniform scale is left out, for a Stretch node to apply.
Pose posed(const Pose& parent, const Placement& placement) {
  const dvec3 scale = placement.is_uneven() ? dvec3(1) : placement.scale;
  return {parent.frame_from_local * placement.with_scale(scale), parent.scale * std::abs(scale.x)};
}

std::optional<Primitive> exactly_stretched(const Shape& shape) {
  const auto* primitive = std::get_if<Primitive>(&shape.form);
  if (primitive == nullptr || !shape.placement.is_uneven()) return std::nullopt;
  return stretched(*primitive, glm::abs(shape.placement.scale));
}

// A material, and the frame of the node that was given it.
struct Carrier {
  int material = kInheritedMaterial;
  Affine frame_from_object;
};

Carrier carrier_of(const Shape& shape, const Pose& parent) {
  return {shape.material, parent.frame_from_local * shape.placement.parent_from_local()};
}

size_t most_instructions(std::span<const Shape> shapes) {
  size_t count = 0;
  for (const Shape& shape : shapes) count += (shape.placement.is_uneven() ? 2 : 1) + most_instructions(shape.children);
  return count;
}

// Returns the radius of a bounding ball of a primitive or a modifier, about the centre of its local box.
double local_radius(const Instruction& node) {
  const bool round = primitive_in<Sphere>(node) != nullptr || primitive_in<Torus>(node) != nullptr;
  const dvec3 half = dvec3(node.fence_high - node.fence_low) / 2.0;
  return round ? largest(half) : glm::length(half);
}

bool passes_on_safe_steps(const Form& form) {
  if (const auto* csg = std::get_if<Csg>(&form)) return csg->kind != Csg::Kind::morph && csg->fillet == 0;
  const auto* modifier = std::get_if<Modifier>(&form);
  return modifier != nullptr && (std::holds_alternative<Displace>(*modifier) ||
                                 std::holds_alternative<Twist>(*modifier) || makes_copies(*modifier));
}

// Whether the shape does nothing but move its one child, and so needs no instruction.
bool only_places(const Shape& shape) {
  const Csg* csg = std::get_if<Csg>(&shape.form);
  return csg != nullptr && csg->is_hard_union() && shape.children.size() == 1 && shape.material == kInheritedMaterial;
}

class Compiler {
 public:
  std::vector<Instruction> instructions;
  std::vector<int> sizes;
  std::vector<Affine> precise_maps;  // one for each instruction, or none; instructions point into it

  Compiler(std::span<const Shape> objects, const dvec3& origin, Overhangs overhangs = Overhangs::ignored,
           Precision precision = Precision::floats)
      : overhangs_(overhangs) {
    instructions.reserve(most_instructions(objects));
    if (precision == Precision::doubles) precise_maps.resize(instructions.capacity());
    const Pose world{{dmat3(1), -origin}};
    for (size_t i = 0; i < objects.size(); i++) add_parts(objects[i], world, {}, static_cast<int>(i));
  }

 private:
  // Adds a shape as one part. A hard union at the top level is flattened instead, so that its children become parts.
  void add_parts(const Shape& shape, const Pose& parent, Carrier carrier, int object) {
    if (shape.material != kInheritedMaterial) carrier = carrier_of(shape, parent);
    const Csg* csg = std::get_if<Csg>(&shape.form);
    if (csg != nullptr && csg->is_hard_union() && !shape.placement.is_uneven()) {
      const Pose pose = posed(parent, shape.placement);
      for (const Shape& child : shape.children) add_parts(child, pose, carrier, object);
      return;
    }
    const size_t root = instructions.size();
    const Bounds bounds = add_node(shape, parent, carrier.material != kInheritedMaterial);
    Instruction& part = instructions[root];
    if (carrier.material == kInheritedMaterial) carrier = {0, carrier_of(shape, parent).frame_from_object};
    part.material = carrier.material;
    part.object_from_frame = single_precision(carrier.frame_from_object.inverse());
    part.object = object;
    set_mesh_levels(&part, &sizes[root]);
    for (size_t i = root; i < instructions.size(); i++) part.zero = std::max(part.zero, instructions[i].bounds.zero);
    part.magnitude = static_cast<float>(greatest_offset(root));
    const double extent = set_contact(root);
    // Pruning is done in floats, whose rounding is wider than a close-up's cones.
    const double slack = precise_maps.empty() ? 0 : kRounding * extent;
    set_reach(root, 1, slack, slack, bounds.lipschitz);
  }

  // The longest translation in a subtree, in the units of its root's frame. One that is applied in doubles counts
  // as the float with the same rounding error.
  double greatest_offset(size_t index) const {
    const Instruction& node = instructions[index];
    double offset = largest(glm::abs(node.local_from_frame.offset));
    if (node.precise_map != nullptr) offset *= kDoubleOverFloatRounding;
    const auto* stretch = modifier_in<Stretch>(node);
    for (int child = 1; child < sizes[index]; child += sizes[index + child]) {
      offset = std::max(offset, greatest_offset(index + child) * (stretch != nullptr ? stretch->least() : 1));
    }
    return offset * node.scale;
  }

  // Sets `contact` in a subtree. Returns the largest coordinate that the subtree's root computes with.
  double set_contact(size_t index) {
    Instruction& node = instructions[index];
    double magnitude = largest(glm::abs(node.local_from_frame.offset)) * node.scale;
    for (const dvec3& corner : {node.bounds.box.low, node.bounds.box.high}) {
      for (int axis = 0; axis < 3; axis++) {
        if (std::abs(corner[axis]) < Box::kEndless / 2) magnitude = std::max(magnitude, std::abs(corner[axis]));
      }
    }
    if (thickens_ghosts(node)) return magnitude;
    for (int child = 1; child < sizes[index]; child += sizes[index + child]) {
      magnitude = std::max(magnitude, set_contact(index + child) * node.scale);
    }
    const Csg* csg = std::get_if<Csg>(&node.form);
    if (csg != nullptr && (csg->is_hard() || csg->fillet > 0)) node.contact = static_cast<float>(kRounding * magnitude);
    const auto* modifier = std::get_if<Modifier>(&node.form);
    if (modifier != nullptr && makes_copies(*modifier))
      node.contact = static_cast<float>(kRounding * magnitude / node.scale);
    return magnitude;
  }

  // Whether the node's surface lies at another level of its child's field than 0.
  static bool thickens_ghosts(const Instruction& node) {
    if (const auto* csg = std::get_if<Csg>(&node.form)) return csg->kind == Csg::Kind::morph;
    if (const auto* modifier = std::get_if<Modifier>(&node.form)) return reach_of(*modifier).has_value();
    return false;
  }

  Bounds add_node(const Shape& shape, const Pose& parent, bool inherits) {
    const size_t index = instructions.size();
    inherits |= shape.material != kInheritedMaterial;
    if (overhangs_ == Overhangs::applied && shape.overhang != Overhang{}) {
      add_placed(lengthened(shape, shape.overhang), parent, inherits);
    } else {
      add_placed(shape, parent, inherits);
    }
    if (shape.material != kInheritedMaterial) {
      instructions[index].material = shape.material;
      instructions[index].object_from_frame = single_precision(carrier_of(shape, parent).frame_from_object.inverse());
    }
    return instructions[index].bounds;
  }

  void add_placed(const Shape& shape, const Pose& parent, bool inherits) {
    const size_t index = instructions.size();
    const Pose pose = posed(parent, shape.placement);
    if (const std::optional<Primitive> exact = exactly_stretched(shape)) {
      const Affine mirrored = shape.placement.with_scale(glm::sign(shape.placement.scale));
      add_form({*exact}, {parent.frame_from_local * mirrored, parent.scale}, inherits);
    } else if (shape.placement.is_uneven()) {
      const Stretch stretch{vec3(shape.placement.scale)};
      open(Modifier(stretch));
      const Bounds child = add_form(shape, {}, inherits);
      instructions[index].varied = instructions[index + 1].varied;
      instructions[index].has_orbit = instructions[index + 1].has_orbit;
      close(index, place(instructions[index], pose, stretch.bounds(child)));
    } else if (only_places(shape)) {
      add_node(shape.children.front(), pose, inherits);
    } else {
      add_form(shape, pose, inherits);
    }
  }

  Bounds add_form(const Shape& shape, const Pose& pose, bool inherits) {
    const size_t index = open(shape.form);
    Instruction& node = instructions[index];
    if (const auto* primitive = std::get_if<Primitive>(&node.form)) {
      node.varied = paints(*primitive);
      node.has_orbit = has_orbit(*primitive);
      return close(index, place(node, pose, std::visit([](const auto& p) { return p.bounds(); }, *primitive)));
    }
    Csg* csg = std::get_if<Csg>(&node.form);
    Modifier* modifier = std::get_if<Modifier>(&node.form);
    node.whole = csg != nullptr ? csg->is_whole() : !reach_of(*modifier);

    std::vector<Bounds> children;
    children.reserve(shape.children.size());
    for (const Shape& child : shape.children) {
      const size_t child_index = instructions.size();
      children.push_back(add_node(child, csg != nullptr ? pose : Pose{}, inherits));
      Instruction& added = instructions[child_index];
      const bool painted = added.varied || added.material != kInheritedMaterial;
      node.varied |= painted;
      node.has_orbit |= added.has_orbit;
      added.bare = csg != nullptr && children.size() > 1 && !painted &&
                   (csg->kind == Csg::Kind::subtract || (csg->kind == Csg::Kind::intersect && !inherits));
    }
    if (csg != nullptr) {
      *csg = csg->scaled(pose.scale);
      return close(index, csg->bounds(children));
    }
    if (auto* ring = std::get_if<Ring>(modifier)) ring->fit(children[0].box);
    if (auto* twist = std::get_if<Twist>(modifier)) {
      twist->swept_radius = static_cast<float>(swept_about_y(children[0].box).high.x);
      twist->lever = static_cast<float>(lever_about_y(&instructions[index + 1], &sizes[index + 1]));
    }
    return close(index, place(node, pose, std::visit([&](const auto& m) { return m.bounds(children[0]); }, *modifier)));
  }

  static std::optional<double> reach_of(const Modifier& modifier) {
    return std::visit([](const auto& m) { return m.reach(); }, modifier);
  }

  size_t open(const Form& form) {
    Instruction& node = instructions.emplace_back();
    node.form = form;
    node.opcode = kCsgOpcode;
    if (const auto* primitive = std::get_if<Primitive>(&form)) node.opcode = static_cast<int>(primitive->index());
    if (const auto* modifier = std::get_if<Modifier>(&form)) node.opcode += 1 + static_cast<int>(modifier->index());
    sizes.push_back(1);
    return instructions.size() - 1;
  }

  bool can_be_precise(size_t index) const {
    for (int child = 1; child < sizes[index]; child += sizes[index + child]) {
      if (instructions[index + child].precise_map == nullptr) return false;
    }
    return has_precise_formula(instructions[index].form);
  }

  Bounds close(size_t index, const Bounds& bounds) {
    sizes[index] = static_cast<int>(instructions.size() - index);
    if (!precise_maps.empty() && can_be_precise(index)) instructions[index].precise_map = &precise_maps[index];
    Instruction& node = instructions[index];
    node.shortfall = static_cast<float>(bounds.shortfall);
    node.box_low = bounds.box.low;
    node.box_high = bounds.box.high;
    node.rise = static_cast<float>(bounds.rise);
    node.per_lipschitz = static_cast<float>(1 / bounds.lipschitz);
    const auto* primitive = std::get_if<Primitive>(&node.form);
    node.costly = primitive != nullptr ? is_costly(*primitive) : node.opcode > kCsgOpcode || sizes[index] > kFewNodes;
    for (int child = 1; child < sizes[index]; child += sizes[index + child])
      node.costly |= instructions[index + child].costly;
    node.has_hull = primitive != nullptr && has_hull(*primitive) && node.precise_map == nullptr;
    node.has_safe_step = bounds.lipschitz > 1 && node.precise_map == nullptr && passes_on_safe_steps(node.form);
    return node.bounds = bounds;
  }

  // Sets the transform and fence of a primitive or a modifier, and converts its local bounds to its frame.
  Bounds place(Instruction& node, const Pose& shape_pose, Bounds local) {
    const auto* mesh = primitive_in<MeshShape>(node);
    const Pose pose = mesh != nullptr
                          ? posed(shape_pose, {.scale = dvec3(mesh->half_side()), .translate = mesh->centre()})
                          : shape_pose;
    if (node.opcode > kCsgOpcode) poses_[&node - instructions.data()] = pose;
    const Affine local_from_frame = pose.frame_from_local.inverse();
    if (!precise_maps.empty()) precise_maps[&node - instructions.data()] = local_from_frame;
    node.local_from_frame = single_precision(local_from_frame);
    node.scale = static_cast<float>(pose.scale);
    node.only_moved = pose.frame_from_local.linear == dmat3(1);
    node.fenced = local.rise < 1;
    node.fence_low = local.box.low;
    node.fence_high = local.box.high;
    local.rise = 1;
    local.box = local.box.mapped(pose.frame_from_local);
    return local;
  }

  // Computes the pruning regions, `reach` and `core`, of a node and its descendants.
  //
  // Let c be the cutoff: the scene's field needs to be exact only where it is below c. This node's field then matters
  // only where it is below gain * c + margin. Also, the scene's field can be below c only where the field of some solid
  // leaf (one that is not a cutter) is below gain * c + sag. "Pruning" in docs/architecture.md derives both.
  //
  // Lengths are in the tape's units, and `pose` maps from the node's frame to the tape's coordinates.
  void set_reach(size_t index, double gain, double margin, double sag, double lipschitz, const Pose& pose = {}) {
    Instruction& node = instructions[index];
    const Box box = node.bounds.box.mapped(pose.frame_from_local);
    const auto within = [&](double distance) {
      const Box grown = box.grown(distance / node.bounds.rise);
      return Reach{grown.low, grown.high, static_cast<float>(gain / node.bounds.rise)};
    };
    node.reach = within(margin);
    node.core = within(sag);
    // Use a bounding ball if its volume (4.19 is 4 pi / 3) is less than the box's. A node with a Lipschitz
    // bound above 1 gets none: its steps use the distance to its box, about which the ball says nothing.
    if (node.opcode != kCsgOpcode && box.bounded() && node.bounds.lipschitz <= 1) {
      const auto radius = static_cast<float>(local_radius(node) * node.scale * pose.scale + margin);
      const vec3 sides = node.reach.high - node.reach.low;
      if (4.19f * radius * radius * radius < sides.x * sides.y * sides.z) node.reach.radius = radius;
    }
    if (node.whole) return;

    std::vector<Bvh::Node> leaves;
    leaves.reserve(sizes[index]);
    for (int child = 1; child < sizes[index]; child += sizes[index + child]) leaves.push_back({.member = child});
    const Pose own = node.opcode > kCsgOpcode ? poses_.at(index) : Pose{};
    const Pose inner{pose.frame_from_local * own.frame_from_local, pose.scale * own.scale};
    const Csg* csg = std::get_if<Csg>(&node.form);
    margin += inner.scale * (csg != nullptr ? csg->reach(leaves.size()) : *reach_of(std::get<Modifier>(node.form)));
    sag += inner.scale * (csg != nullptr ? csg->sag(leaves.size()) : *reach_of(std::get<Modifier>(node.form)));
    // Where each child gives a safe step of its own, a steep one does not widen the reach of the others.
    const bool stepwise = csg != nullptr && node.has_safe_step;
    for (Bvh::Node& leaf : leaves) {
      const double steepness = stepwise ? gain * instructions[index + leaf.member].bounds.lipschitz : lipschitz;
      set_reach(index + leaf.member, stepwise ? gain : lipschitz, margin, sag, steepness, inner);
      leaf.reach = instructions[index + leaf.member].reach;
    }
    node.children = build_bvh(leaves);
  }

  Overhangs overhangs_;
  std::unordered_map<size_t, Pose> poses_;  // the pose of each modifier, by instruction index
};

std::optional<Ground> as_ground(const TapeEntry& entry) {
  const Instruction& part = *entry.instruction;
  const auto* terrain = primitive_in<Terrain>(part);
  if (terrain == nullptr && primitive_in<HalfSpace>(part) == nullptr) return std::nullopt;
  const FrameMap& map = part.local_from_frame;
  Ground ground{glm::transpose(map.linear)[1] * part.scale, map.offset.y * part.scale, entry, terrain != nullptr};
  if (terrain != nullptr) {
    ground.offset -= static_cast<float>(terrain->top()) * part.scale;
    ground.bulge = static_cast<float>(terrain->bulge());
  }
  return ground;
}

}  // namespace

bool has_precise_formula(const Form& form) {
  const auto has = []<typename Kind>(const Kind&) { return kHasPreciseFormula<Kind>; };
  if (const auto* primitive = std::get_if<Primitive>(&form)) return std::visit(has, *primitive);
  if (const auto* modifier = std::get_if<Modifier>(&form)) return std::visit(has, *modifier);
  return true;
}

Tape::Tape(std::span<const Shape> objects, const dvec3& origin, Overhangs overhangs, Precision precision)
    : precision_(precision) {
  const std::optional<std::vector<Shape>> better = rewritten(objects);
  if (better) objects = *better;
  Compiler compiler(objects, origin, overhangs, precision);
  precise_maps_ = std::move(compiler.precise_maps);
  instructions_ = std::move(compiler.instructions);
  entries_.reserve(instructions_.size());
  for (const Instruction& instruction : instructions_)
    entries_.push_back({&instruction, compiler.sizes[entries_.size()]});

  index_parts();
}

Tape::Tape(const Tape& whole, std::span<const TapeEntry* const> parts) : precision_(whole.precision_) {
  for (const TapeEntry* part : parts) entries_.insert(entries_.end(), part, part + part->size);
  index_parts();
}

void Tape::index_parts() {
  std::vector<Bvh::Node> leaves;
  for (size_t i = 0; i < entries_.size(); i += entries_[i].size) {
    const Instruction& part = *entries_[i].instruction;
    magnitude_ = std::max(magnitude_, part.magnitude);
    if (const std::optional<Ground> ground = as_ground(entries_[i])) {
      grounds_.push_back(*ground);
    } else {
      leaves.push_back({part.reach, 1, static_cast<int>(i)});
    }
  }
  parts_ = build_bvh(leaves);
}

Bounds bounds_of(const Shape& shape) {
  const Shape whole{Modifier(Offset{}), {shape}};
  return Compiler({&whole, 1}, dvec3(0)).instructions[1].bounds;
}

Box bounded_extent(std::span<const Shape> objects) {
  const Compiler compiler(objects, dvec3(0));
  Box extent;
  for (size_t i = 0; i < compiler.sizes.size(); i += compiler.sizes[i]) {
    const Box& box = compiler.instructions[i].bounds.box;
    if (box.bounded() && !box.empty()) extent = extent.joined(box);
  }
  return extent;
}

}  // namespace isomarch
