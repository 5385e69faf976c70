#include "scene/types/shape_types.h"

#include <fmt/core.h>

#include <bit>

#include "field/compile/tape.h"
#include "scene/types/glsl_types.h"
#include "scene/types/material_types.h"
#include "scene/types/shape_rows.h"
#include "scene/types/texture_types.h"

namespace isomarch::table {
namespace {

Row<ShapeForm> csg_row(std::string_view name, std::string_view help, Csg::Kind kind) {
  return {name, help, {}, [kind](const Value& node) {
            const Csg csg{kind, node.get<float>("smooth"), node.get<float>("chamfer"), 0, node.get<float>("fillet")};
            node["chamfer"].require(csg.smooth == 0 || csg.chamfer == 0, "cannot be used together with smooth");
            node["fillet"].require(csg.fillet == 0 || csg.smooth + csg.chamfer == 0,
                                   "cannot be used together with smooth or chamfer");
            return csg;
          }};
}

Group<ShapeForm> morph_rows() {
  return {"Morphs",
          {},
          {{"morph",
            "A shape between two others. Their materials mix too.",
            {{"children", list(node(shape_types), 2, 2), kRequired, "The two shapes."},
             {"amount", fraction(), "0.5", "0 is the first shape, and 1 the second."}},
            [](const Value& node) { return Csg{.kind = Csg::Kind::morph, .amount = node.get<float>("amount")}; }}}};
}

Group<ShapeForm> reference_rows() {
  return {"Named shapes",
          {},
          {{"use", "A copy of a named shape, with a placement, a material and parameters of its own.",
            call_keys(node(shape_types)), [](const Value&) { return Csg{}; }}}};
}

Type visibility() {
  return record({{"camera", boolean(), "true", "Whether the camera sees it directly."},
                 {"shadows", boolean(), "true", "Whether it keeps light from other things, and from itself."},
                 {"reflections", boolean(), "true", "Whether it shows in mirrors and through glass."}});
}

// Within another shape there is one surface, which cannot be seen in part.
void refuse_visibility(const Value& node) {
  if (node.takes("visible")) node["visible"].require(!node["visible"].present(), "is only for a top-level object");
}

Shape build_solid(const Value& node, bool is_drawn) {
  Shape shape{shape_types().build(node)};
  shape.placement = {node.get<dvec3>("scale"), node.get<dvec3>("rotate"), node.get<dvec3>("translate")};
  if (const Value material = node["material"]; is_drawn && material.present())
    shape.material = material_index(material);
  shape.name = node.get<std::optional<std::string>>("name").value_or("");
  return shape;
}

// Returns how many copies of this node's child can overlap at one point. Each of them has to be evaluated there.
double overlapping_copies(const Shape& shape) {
  const auto* mirror = modifier_in<Mirror>(shape);
  const auto* repeat = modifier_in<Repeat>(shape);
  const auto* ring = modifier_in<Ring>(shape);
  if (mirror == nullptr && repeat == nullptr && ring == nullptr) return 1;
  const Box child = bounds_of(shape.children.front()).box;
  if (mirror != nullptr) return 1 << std::popcount(mirror->crossed_axes(child));
  if (ring != nullptr) return ring->neighbourhood(child).copies;
  double copies = 1;
  for (int axis = 0; axis < 3; axis++) copies *= repeat->neighbourhood(child, axis).copies;
  return copies;
}

// Enforces the limit on overlapping copies, whose counts multiply when nodes are nested. On entry, `copies` is the
// greatest count among the node's children; on return, it is the node's own.
void check_overlap(const Value& node, const Shape& shape, double& copies) {
  copies *= overlapping_copies(shape);
  if (copies <= limits::kOverlappingCopies) return;
  const std::string cause = fmt::format("that more than {} copies of the child overlap", limits::kOverlappingCopies);
  if (node.takes("spacing")) node["spacing"].fail("is so small " + cause);
  if (node.takes("count")) node["count"].fail("is so large " + cause);
  node.fail("mirrors are nested so deeply " + cause + "; to fold space instead, write a `glsl` shape");
}

std::shared_ptr<const HeightMap> build_height_map(const Value& node, std::string_view key, float radius,
                                                  const Affine& world_from_object) {
  const Value map = node[key].as_data();
  try {
    const SurveyedShares shares = node.cached([&] { return survey_height_map(build_paint(map)); });
    return make_height_map({build_paint(map), radius, world_from_object}, shares);
  } catch (const InputError& error) {
    map.fail_with(error);
  }
}

// Builds the height map of a `terrain` or `displace` node. A row's builder cannot, because the map depends on the
// child's size and on the transforms of the node's ancestors.
void add_height_map(const Value& node, const Affine& world_from_object, Shape& shape) {
  if (auto* terrain = primitive_in<Terrain>(shape)) {
    terrain->map = build_height_map(node, "map", 1, world_from_object);
  } else if (auto* displace = modifier_in<Displace>(shape)) {
    const Box child = bounds_of(shape.children.front()).box;
    const double radius = child.bounded() && largest(child.size()) > 0 ? largest(child.size()) / 2 : 1;
    displace->map = build_height_map(node, "texture", static_cast<float>(radius), world_from_object);
  }
}

// The combined transform of a node's ancestors, and the range of their combined scale.
struct Surroundings {
  Affine world_from_local;
  double least_scale = 1, greatest_scale = 1;
  bool is_drawn = true;  // if not, it needs no materials
};

// A loop may have no copies. Then it builds this: a union of no children.
bool is_nothing(const Shape& shape) { return std::holds_alternative<Csg>(shape.form) && shape.children.empty(); }

// Takes the children that are nothing out of the shape. If that leaves no solid, the shape becomes nothing itself.
void drop_empty_children(Shape& shape) {
  const auto* csg = std::get_if<Csg>(&shape.form);
  bool is_empty = false;
  for (size_t i = 0; i < shape.children.size(); i++) {
    is_empty |= is_nothing(shape.children[i]) && (csg == nullptr || csg->is_whole() || csg->needs(i));
  }
  std::erase_if(shape.children, is_nothing);
  if (is_empty || is_nothing(shape)) shape = {.form = Csg{}, .name = shape.name};
}

Shape build_tree(const Value& node, Surroundings around, double& most_copies);

Shape build_child(const Value& node, const Surroundings& around, double& most_copies) {
  refuse_visibility(node);
  return build_tree(node, around, most_copies);
}

std::shared_ptr<const std::vector<Placement>> places_of_copies(const Value& scatter) {
  double copies = 1;
  const int count = scatter.get<int>("count");
  if (count == 0) return std::make_shared<const std::vector<Placement>>();
  const Shape ground = build_tree(scatter["on"], {.is_drawn = false}, copies);
  scatter["on"].require(!is_nothing(ground), "is empty");
  return std::make_shared<const std::vector<Placement>>(scatter_copies(scatter, ground, count));
}

// Builds the children of a `for` or a `scatter`.
std::vector<Shape> build_copies(const Value& loop, const Surroundings& around, double& most_copies) {
  const int count = loop.get<int>("count");
  const auto places = loop.takes("on") ? loop.cached([&] { return places_of_copies(loop); }) : nullptr;
  std::vector<Shape> copies;
  copies.reserve(count);
  for (int i = 0; i < count; i++) {
    if (places == nullptr) {
      copies.push_back(build_child(loop.copy(i), around, most_copies));
      continue;
    }
    Shape& placed = copies.emplace_back(Shape{.form = Csg{}, .placement = (*places)[i]});
    Surroundings there = around;
    there.world_from_local = around.world_from_local * placed.placement.parent_from_local();
    placed.children.push_back(build_child(loop.copy(i), there, most_copies));
    drop_empty_children(placed);
  }
  return copies;
}

// Builds the node and its descendants. Raises `most_copies` to the greatest number of copies that overlap at one point
// anywhere in that subtree.
Shape build_tree(const Value& node, Surroundings around, double& most_copies) {
  Shape shape = node.is(profile_types()) ? build_profile(node) : build_solid(node, around.is_drawn);
  around.world_from_local = around.world_from_local * shape.placement.parent_from_local();
  around.least_scale *= smallest(glm::abs(shape.placement.scale));
  around.greatest_scale *= largest(glm::abs(shape.placement.scale));
  if (around.least_scale < 1 / limits::kMagnitude || around.greatest_scale > limits::kMagnitude) {
    node["scale"].fail("with the scales around it, this is too large or too small to compute with");
  }

  double copies = 1;
  const auto add_child = [&](const Value& child) { shape.children.push_back(build_child(child, around, copies)); };
  if (node.is_loop()) shape.children = build_copies(node, around, copies);
  if (node.takes("children")) {
    shape.children.reserve(node["children"].size());
    for (const Value& child : node["children"].items()) add_child(child);
  }
  for (const std::string_view key : {"child", "shape", "profile"}) {
    if (node.takes(key) && !node.is_loop()) add_child(node[key]);
  }
  drop_empty_children(shape);
  check_overlap(node, shape, copies);
  most_copies = std::max(most_copies, copies);
  add_height_map(node, around.world_from_local, shape);
  return shape;
}

}  // namespace

Group<ShapeForm> join_rows(const FamilyGetter& children) {
  return {"Joins",
          {{"children", list(node(children), 1), kRequired, "What is joined, from left to right."},
           {"smooth", non_negative(), "0", "The distance over which they blend."},
           {"chamfer", non_negative(), "0", "How far a flat bevel reaches along each, where they meet squarely."},
           {"fillet", non_negative(), "0", "The radius that rounds the creases between them. Flush faces stay flat."}},
          {
              csg_row("union", "What is in any child.", Csg::Kind::unite),
              csg_row("intersect", "What is in every child.", Csg::Kind::intersect),
              csg_row("subtract", "The first child, with the others cut out of it.", Csg::Kind::subtract),
          }};
}

const Table<ShapeForm>& shape_types() {
  static const Table<ShapeForm> kTable(
      {.noun = "shape",
       .help = "Shapes are centred on the origin, with their axis along y. Each is scaled, then rotated, then moved.",
       .section = "shapes",
       .common = {{"name", text(), kOptional, "What `probe`, `--set` and `turntable --spin` call a top-level object."},
                  {"visible", visibility(), kOptional, "Which rays meet a top-level object."},
                  {"material", node(material_types), kOptional, "Without one, that of the shape around it."},
                  {"scale", vector(3, nonzero()), "1", "It may differ by axis, or be negative."},
                  {"rotate", vector(3), "0", "Degrees counter-clockwise about the fixed axes x, then y, then z."},
                  {"translate", vector(3), "0", "Where its centre goes."},
                  {"params", variables(Role::shape_params), kOptional,
                   "Values by name, for the expressions in this shape. `use` can set them by `with`."}}},
      {primitive_rows(), wire_rows(), fractal_rows(), swept_rows(), join_rows(shape_types), morph_rows(),
       modifier_rows(), shape_loop_rows(), reference_rows(), mesh_rows(), glsl_rows()});
  return kTable;
}

Visibility build_visibility(const Value& object) {
  const Value keys = object["visible"];
  if (!keys.present()) return {};
  return {keys.get<bool>("camera"), keys.get<bool>("shadows"), keys.get<bool>("reflections")};
}

Shape build_shape(const Value& node) {
  node.count_open_loops();
  double copies = 1;
  return build_tree(node, {}, copies);
}

}  // namespace isomarch::table
