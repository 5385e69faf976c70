#include "scene/shape_types.h"

#include "scene/material_types.h"

namespace isomarch::table {
namespace {

Cuboid build_box(const Value& node) {
  const Cuboid box{node.get<vec3>("size") / 2.0f, node.get<float>("round")};
  node["round"].require(box.round <= smallest(box.half_size), "must be at most half of the smallest side");
  return box;
}

Group<ShapeForm> primitives() {
  return {"Primitives",
          {},
          {
              {"plane", "The half-space below y = 0.", {}, [](const Value&) { return HalfSpace{}; }},
              {"sphere",
               "A ball.",
               {{"radius", positive(), "1", "Its radius."}},
               [](const Value& node) { return Sphere{node.get<float>("radius")}; }},
              {"box",
               "A box, with sharp or round edges.",
               {{"size", vector(3, positive()), "1", "Its full extents."},
                {"round", non_negative(), "0", "The radius of its edges. The outer size is kept."}},
               build_box},
              {"torus",
               "A ring about the y axis.",
               {{"radius", positive(), "1", "From the centre to the middle of the tube."},
                {"tube", positive(), "0.25", "The radius of the tube."}},
               [](const Value& node) {
                 return Torus{node.get<float>("radius"), node.get<float>("tube")};
               }},
              {"mandelbulb",
               "The Mandelbulb fractal, with y as its polar axis.",
               {{"power", number(2, 32), "8", "The exponent."},
                {"iterations", integer(1, limits::kIterations), "8", "More give finer detail."}},
               [](const Value& node) {
                 return Mandelbulb{node.get<float>("power"), node.get<int>("iterations")};
               }},
          }};
}

Row<ShapeForm> join(std::string_view name, std::string_view help, Join::Kind kind) {
  return {name, help, {}, [kind](const Value& node) { return Join{kind, node.get<float>("smooth")}; }};
}

Group<ShapeForm> joins() {
  return {"Joins",
          {{"children", list(node(shape_types), 1), kRequired, "The shapes, joined from left to right."},
           {"smooth", non_negative(), "0", "The distance over which they blend."}},
          {
              join("union", "What is in any child.", Join::Kind::unite),
              join("intersect", "What is in every child.", Join::Kind::intersect),
              join("subtract", "The first child, with the others cut out of it.", Join::Kind::subtract),
          }};
}

Group<ShapeForm> references() {
  return {"Named shapes",
          {},
          {{"use",
            "A copy of a named shape, with a placement and a material of its own.",
            {{"shape", node(shape_types), kRequired, "A name from `shapes`."}},
            [](const Value&) { return Join{}; }}}};
}

// `least` and `most` bound the product of the scales above the node, which has to fit in single precision.
Shape build_scaled_shape(const Value& node, double least, double most) {
  Shape shape{shape_types().build(node)};
  shape.placement = {node.get<dvec3>("scale"), node.get<dvec3>("rotate"), node.get<dvec3>("translate")};
  least *= smallest(glm::abs(shape.placement.scale));
  most *= largest(glm::abs(shape.placement.scale));
  if (least < 1 / limits::kMagnitude || most > limits::kMagnitude) {
    node["scale"].fail("with the scales around it, this is too large or too small to compute with");
  }
  if (const Value material = node["material"]; material.present()) shape.material = material_index(material);

  if (node.takes("children")) {
    shape.children.reserve(node["children"].size());
    for (const Value& child : node["children"].items())
      shape.children.push_back(build_scaled_shape(child, least, most));
  }
  for (const std::string_view key : {"child", "shape"}) {
    if (node.takes(key)) shape.children.push_back(build_scaled_shape(node[key], least, most));
  }
  return shape;
}

}  // namespace

const Table<ShapeForm>& shape_types() {
  static const Table<ShapeForm> kTable(
      {.noun = "shape",
       .help = "Shapes are centred on the origin, with their axis along y. Each is scaled, then rotated, then moved.",
       .section = "shapes",
       .common = {{"name", text(), kOptional, "What `probe`, `--set` and `turntable --spin` call a top-level object."},
                  {"material", node(material_types), kOptional, "Without one, that of the shape around it."},
                  {"scale", vector(3, nonzero()), "1", "It may differ by axis, or be negative."},
                  {"rotate", vector(3), "0", "Degrees counter-clockwise about the fixed axes x, then y, then z."},
                  {"translate", vector(3), "0", "Where its centre goes."}}},
      {primitives(), joins(), references()});
  return kTable;
}

Shape build_shape(const Value& node) { return build_scaled_shape(node, 1, 1); }

}  // namespace isomarch::table
