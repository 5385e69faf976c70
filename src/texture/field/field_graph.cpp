#include "texture/field/field_graph.h"

#include <utility>
#include <vector>

#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

// How the coordinates at one step of a look-up follow from the point that a node is given.
struct Place {
  Affine map;
  double stretch = 1;  // the factor on the filter's width
  double radius = 1;   // FieldTexture::radius, in these coordinates
  bool flat = false, in_world = false;

  SpotMap rounded() const { return {mat3(map.linear), vec3(map.offset), static_cast<float>(stretch)}; }
  void apply(const mat3& linear, const vec3& offset = vec3(0)) { map = Affine{dmat3(linear), dvec3(offset)} * map; }
  // The same coordinates, once a node has computed them and gives them as the point.
  Place as_point() const { return {{}, 1, radius, flat, in_world}; }
};

class GraphCompiler {
 public:
  GraphCompiler(float radius, const Affine& world_from_object, std::vector<FieldNode>& graph)
      : radius_(radius), world_from_object_(world_from_object), graph_(graph) {}

  // Appends a paint's nodes, and returns the index of the last, which gives its value.
  int add(const Paint& paint, const Place& given) {
    FieldNode node{paint.texture.get(), paint.constant};
    if (paint.texture) transform(project(given, node), given, node);
    graph_.push_back(node);
    return static_cast<int>(graph_.size()) - 1;
  }

 private:
  // Returns the texture's uvw.
  Place project(const Place& given, FieldNode& node) const {
    const Texture& texture = *node.texture;
    const Projector& projector = texture.projector;
    if (given.flat && !std::holds_alternative<SurfaceMeasure>(texture.pattern)) return given;
    Place place = given.flat ? Place{.radius = radius_} : given;
    node.restarts = given.flat;
    if (projector.space == TextureSpace::world && !place.in_world) {
      const double scale = glm::length(world_from_object_.linear[0]);
      place = {world_from_object_, scale, radius_ * scale, false, true};
      node.restarts = true;
    }
    place.apply(texture.uvw_from_space);
    if (projector.solid()) return place;
    place.flat = true;
    if (projector.linear()) {
      place.apply(mat3(1, 0, 0, 0, 1, 0, 0, 0, 0));
      return place;
    }
    node.curve = {place.rounded(), static_cast<float>(place.radius)};
    return place.as_point();
  }

  void transform(Place place, const Place& given, FieldNode& node) {
    const Texture& texture = *node.texture;
    place.apply(texture.pattern_from_uvw, texture.pattern_offset);
    place.stretch *= texture.plan.method == SamplingPlan::Method::point ? 0 : texture.stretch;
    place.radius *= texture.stretch;
    const mat3 space_from_uvw = place.flat ? mat3(1) : glm::transpose(texture.uvw_from_space);
    if (texture.combines) place.apply(space_from_uvw);
    node.to_pattern = place.rounded();

    const auto* noise = std::get_if<Noise>(&texture.pattern);
    node.cost = noise != nullptr ? noise->octaves : texture.combines ? 0 : 1;
    const auto add_operand = [&](int slot, const Paint& paint, const Place& where) {
      node.operands[slot] = add(paint, where);
      node.cost += graph_[node.operands[slot]].cost;
    };
    if (const auto* image = std::get_if<ImagePattern>(&texture.pattern)) {
      add_operand(0, image->under, given);
    } else if (const auto* sum = std::get_if<Combination>(&texture.pattern)) {
      add_operand(0, sum->a, place);
      add_operand(1, sum->b, place);
      add_operand(2, sum->amount, place);
      const bool dearer_first = graph_[node.operands[0]].cost > graph_[node.operands[1]].cost;
      if (sum->operation == Combination::Operation::multiply && dearer_first) {
        std::swap(node.operands[0], node.operands[1]);
      }
    } else if (const auto* ramp = std::get_if<Ramp>(&texture.pattern)) {
      add_operand(0, ramp->input, place);
      if (ramp->table) add_operand(1, {.texture = ramp->table}, {.flat = true});
    } else if (const auto* warp = std::get_if<Warp>(&texture.pattern)) {
      node.shift = warp->shift_matrix(space_from_uvw, place.flat);
      add_operand(0, warp->texture, place.as_point());
      add_operand(1, warp->by, place);
    }
  }

  float radius_;
  const Affine& world_from_object_;
  std::vector<FieldNode>& graph_;
};

}  // namespace

std::vector<FieldNode> compile_field_graph(const Paint& paint, float radius, const Affine& world_from_object) {
  std::vector<FieldNode> graph;
  GraphCompiler(radius, world_from_object, graph).add(paint, {.radius = radius});
  return graph;
}

}  // namespace isomarch
