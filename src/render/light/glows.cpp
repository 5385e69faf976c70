#include "render/light/glows.h"

#include <algorithm>
#include <cmath>

#include "field/compile/tape.h"
#include "field/evaluate/measure.h"

namespace isomarch {
namespace {

// A shape gets at most this many boxes. Each is drawn tight around cells that are found by halving the shape's own
// box, until there are more than the second number of them.
constexpr size_t kBoxesOfAShape = 32;
constexpr size_t kFinestCells = 512;
constexpr int kMostHalvings = 20;
// One box does better than several if they would fill this share of it.
constexpr double kWellFilled = 0.5;
// Copies are wrapped one by one while they make no more proxies than this. An endless `repeat` gets the second number.
constexpr double kMostCopiedGlows = 16384;
constexpr double kEndlessCopies = 1024;
// A blend of up to this many glowing shapes is wrapped as one shape, with its fillets.
constexpr size_t kMostBlendedGlows = 16;
// A box that a texture's survey finds dark still counts as this share of the shape's mean, in case it has missed a
// spot.
constexpr double kDarkestShare = 0.05;

bool emits(const Material& material) { return material.emission.texture || material.emission.constant != vec3(0); }

double volume_of(const Box& box) { return box.size().x * box.size().y * box.size().z; }

Affine from_unit_cube(const Box& box) { return {scaling(box.size() / 2.0).linear, box.centre()}; }

// Returns boxes that hold the surface of a shape, which lies within `whole`.
std::vector<Box> boxes_on_surface(Isa isa, const Shape& shape, const Box& whole) {
  struct Cell {
    Box box;
    size_t group;  // the box that it will belong to
  };
  const Tape tape({&shape, 1}, whole.centre());
  std::vector<Cell> cells{{whole, 0}};
  size_t groups = 1;
  for (int level = 0; level < kMostHalvings && !cells.empty() && cells.size() <= kFinestCells; level++) {
    const dvec3 sides = cells[0].box.size();
    int axis = 0;
    while (sides[axis] < largest(sides)) axis++;
    std::vector<Cell> halves;
    std::vector<vec3> centres;
    for (const Cell& cell : cells) {
      for (dvec3 Box::*side : {&Box::low, &Box::high}) {
        Cell& half = halves.emplace_back(cell);
        (half.box.*side)[axis] = cell.box.centre()[axis];
        centres.emplace_back(half.box.centre() - whole.centre());
      }
    }
    const std::vector<Measurement> found = measure(isa, tape, centres);
    const double reach = glm::length(halves[0].box.size()) / 2;
    cells.clear();
    for (size_t i = 0; i < halves.size(); i++) {
      if (std::abs(found[i].distance) <= reach) cells.push_back(halves[i]);
    }
    if (cells.size() > kBoxesOfAShape) continue;
    for (groups = 0; groups < cells.size(); groups++) cells[groups].group = groups;
  }
  std::vector<Box> boxes(groups);
  for (const Cell& cell : cells) boxes[cell.group] = boxes[cell.group].joined(cell.box);
  std::erase_if(boxes, [](const Box& box) { return box.empty(); });
  return boxes;
}

// Cuts a box into parts that are as near to cubes as they can be.
std::vector<Box> tiles_of(const Box& whole) {
  std::vector<Box> tiles{whole};
  while (tiles.size() < kBoxesOfAShape) {
    const dvec3 sides = tiles[0].size();
    int axis = 0;
    while (sides[axis] < largest(sides)) axis++;
    for (size_t i = tiles.size(); i-- > 0;) {
      Box upper = tiles[i];
      upper.low[axis] = tiles[i].high[axis] = tiles[i].centre()[axis];
      tiles.push_back(upper);
    }
  }
  return tiles;
}

Glow merged(const std::vector<Glow>& glows) {
  Box box;
  double power = 0;
  for (const Glow& glow : glows) {
    box = box.joined(Box::around_origin(dvec3(1)).mapped(glow.from_unit));
    power += glow.radiance * glow.area();
  }
  Glow whole{from_unit_cube(box)};
  whole.radiance = power / whole.area();
  return whole;
}

// The maps from a child's frame to each of its copies. Returns none if the node makes no copies, or too many.
std::vector<Affine> copy_maps(const Shape& node, const dvec3& focus) {
  std::vector<Affine> maps{Affine{}};
  const auto multiply = [&](int count, const auto& copy) {
    std::vector<Affine> more;
    if (static_cast<double>(maps.size()) * count > kMostCopiedGlows) count = 0;
    for (int i = 0; i < count; i++) {
      for (const Affine& map : maps) more.push_back(copy(i) * map);
    }
    maps = std::move(more);
  };
  if (const auto* ring = modifier_in<Ring>(node)) {
    multiply(ring->count, [&](int i) { return Affine{rotation({0, 360.0 * i / ring->count, 0})}; });
  } else if (const auto* mirror = modifier_in<Mirror>(node)) {
    for (int axis = 0; axis < 3; axis++) {
      multiply(mirror->axes[axis] ? 2 : 1, [&](int i) {
        dvec3 flip(1);
        flip[axis] -= 2 * i;
        return scaling(flip);
      });
    }
  } else if (const auto* repeat = modifier_in<Repeat>(node)) {
    int axes = 0;
    for (int axis = 0; axis < 3; axis++) axes += repeat->spacing[axis] != 0 ? 1 : 0;
    for (int axis = 0; axis < 3; axis++) {
      const double spacing = repeat->spacing[axis];
      if (spacing == 0) continue;
      const bool endless = repeat->count[axis] == Repeat::kEndless;
      const int count = endless ? static_cast<int>(std::pow(kEndlessCopies, 1.0 / axes)) | 1 : repeat->count[axis];
      const double middle = endless ? std::round(focus[axis] / spacing) : 0;
      multiply(count, [&](int i) {
        Affine move;
        move.offset[axis] = (middle + i - (count - 1) / 2.0) * spacing;
        return move;
      });
    }
  } else {
    return {};
  }
  return maps;
}

class GlowFinder {
 public:
  // What a node inherits.
  struct Context {
    Affine world_from_frame;
    Affine world_from_object;  // of the node that carries the material
    int material = 0;
    double margin = 0;  // how far blends above the node may spread its surface, in its frame
  };

  GlowFinder(Isa isa, const World& world, const dvec3& focus) : isa_(isa), world_(world), focus_(focus) {}

  // Returns the glows in the frame that the shape is placed in.
  std::vector<Glow> find(const Shape& shape, Context context) const {
    if (glowing_material(shape, context.material) == nullptr) return {};
    const Affine placement = shape.placement.parent_from_local();
    context.world_from_frame = context.world_from_frame * placement;
    context.margin /= largest(glm::abs(shape.placement.scale));
    if (shape.material != kInheritedMaterial) {
      context.material = shape.material;
      context.world_from_object = context.world_from_frame;
    }
    std::vector<Glow> glows = find_within(shape, context);
    for (Glow& glow : glows) glow.from_unit = placement * glow.from_unit;
    return glows;
  }

 private:
  // Returns a glowing material that the shape may show, or null if there is none.
  const Material* glowing_material(const Shape& shape, int inherited) const {
    const int own = shape.material == kInheritedMaterial ? inherited : shape.material;
    if (const auto* glsl = primitive_in<GlslShape>(shape); glsl != nullptr && glsl->paints()) {
      for (const int index : *glsl->materials) {
        if (index != kInheritedMaterial && emits(world_.materials[index])) return &world_.materials[index];
      }
    }
    for (const Shape& child : shape.children) {
      if (const Material* found = glowing_material(child, own)) return found;
    }
    return shape.children.empty() && emits(world_.materials[own]) ? &world_.materials[own] : nullptr;
  }

  // Whether the children of a CSG operation are better wrapped one by one.
  bool glows_by_parts(const Shape& shape, const Csg& csg, int material) const {
    const auto glows = [&](const Shape& child) { return glowing_material(child, material) != nullptr; };
    if (csg.kind != Csg::Kind::unite) return false;
    return csg.is_hard() || shape.children.size() > kMostBlendedGlows || !std::ranges::all_of(shape.children, glows);
  }

  // As find, but in the shape's own space.
  std::vector<Glow> find_within(const Shape& shape, Context context) const {
    const Csg* csg = std::get_if<Csg>(&shape.form);
    if (csg != nullptr && glows_by_parts(shape, *csg, context.material)) {
      context.margin += csg->sag(shape.children.size());
      return of_children(shape, context);
    }
    const std::vector<Affine> copies = copy_maps(shape, context.world_from_frame.inverse()(focus_));
    if (!copies.empty()) return copied(of_children(shape, context), copies);
    // A dark solid may have a glowing cut, or an endless one a glowing part.
    const bool dark_body = csg != nullptr && csg->kind == Csg::Kind::subtract &&
                           glowing_material(shape.children.front(), context.material) == nullptr;
    std::vector<Glow> glows = dark_body ? std::vector<Glow>() : wrapped(shape, context);
    return glows.empty() && csg != nullptr ? of_children(shape, context) : glows;
  }

  std::vector<Glow> of_children(const Shape& shape, const Context& context) const {
    std::vector<Glow> glows;
    for (const Shape& child : shape.children) std::ranges::copy(find(child, context), std::back_inserter(glows));
    return glows;
  }

  static std::vector<Glow> copied(std::vector<Glow> one, const std::vector<Affine>& copies) {
    if (static_cast<double>(one.size() * copies.size()) > kMostCopiedGlows) one = {merged(one)};
    std::vector<Glow> glows;
    for (const Affine& copy : copies) {
      for (const Glow& glow : one) glows.push_back({copy * glow.from_unit, glow.is_ball, glow.radiance});
    }
    return glows;
  }

  // Wraps a shape as a whole.
  std::vector<Glow> wrapped(Shape shape, const Context& context) const {
    shape.placement = {};
    const Box whole = bounds_of(shape).box;
    if (!whole.bounded() || !(volume_of(whole) > 0) || whole.empty()) return {};
    const Paint& emission = glowing_material(shape, context.material)->emission;
    const bool is_ball = primitive_in<Sphere>(shape) != nullptr;
    std::vector<Box> boxes{whole};
    if (primitive_in<Cuboid>(shape) != nullptr) {
      if (emission.texture) boxes = tiles_of(whole);
    } else if (!is_ball) {
      boxes = boxes_on_surface(isa_, shape, whole);
      Box around;
      double filled = 0;
      for (const Box& box : boxes) {
        around = around.joined(box);
        filled += volume_of(box);
      }
      if (!boxes.empty() && !emission.texture && filled > kWellFilled * volume_of(around)) boxes = {around};
    }

    std::vector<Glow> glows;
    double mean = 0;
    for (const Box& box : boxes) {
      Glow& glow = glows.emplace_back(Glow{from_unit_cube(box.grown(context.margin)), is_ball});
      const Affine world_from_unit = context.world_from_frame * glow.from_unit;
      glow.radiance = emission.texture
                          ? ISOMARCH_DISPATCH(isa_, mean_emission)(
                                emission, context.world_from_object.inverse() * world_from_unit, world_from_unit)
                          : largest(glm::abs(emission.constant));
      mean += glow.radiance / static_cast<double>(boxes.size());
    }
    for (Glow& glow : glows) glow.radiance = std::max(glow.radiance, kDarkestShare * mean);
    return glows;
  }

  Isa isa_;
  const World& world_;
  dvec3 focus_;
};

}  // namespace

double Glow::area() const {
  const dmat3& axes = from_unit.linear;
  double faces = 0;
  for (int axis = 0; axis < 3; axis++) faces += glm::length(glm::cross(axes[axis], axes[(axis + 1) % 3]));
  return faces * (is_ball ? 4 * std::numbers::pi / 3 : 8);
}

std::vector<Glow> find_glows(Isa isa, const World& world, const dvec3& focus) {
  std::vector<Glow> glows;
  if (std::ranges::none_of(world.materials, emits)) return glows;
  const GlowFinder finder(isa, world, focus);
  for (const Shape& object : world.objects) std::ranges::copy(finder.find(object, {}), std::back_inserter(glows));
  return glows;
}

}  // namespace isomarch
