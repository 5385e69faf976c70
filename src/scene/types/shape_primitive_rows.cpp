#include <algorithm>

#include "scene/types/shape_rows.h"
#include "scene/types/texture_types.h"

namespace isomarch::table {
namespace {

float half(const Value& node, std::string_view key) { return node.get<float>(key) / 2; }

Cuboid build_box(const Value& node) {
  const Cuboid box{node.get<vec3>("size") / 2.0f, node.get<float>("round")};
  node["round"].require(box.round <= smallest(box.half_size), "must be at most half of the smallest side");
  return box;
}

Cylinder build_cylinder(const Value& node) {
  const Cylinder cylinder{node.get<float>("radius"), half(node, "height"), node.get<float>("round")};
  node["round"].require(cylinder.round <= std::min(cylinder.radius, cylinder.half_height),
                        "must be at most the radius, and half of the height");
  return cylinder;
}

Cone build_cone(const Value& node) {
  const Cone cone{node.get<float>("radius"), node.get<float>("top_radius"), half(node, "height")};
  node["radius"].require(cone.bottom_radius > 0 || cone.top_radius > 0, "must be above 0 where top_radius is 0");
  return cone;
}

BoxFrame build_frame(const Value& node) {
  const vec3 half_size = node.get<vec3>("size") / 2.0f;
  const auto most = static_cast<float>(smallest(half_size));
  const BoxFrame frame{half_size, node.get<std::optional<float>>("thickness").value_or(most / 5)};
  node["thickness"].require(frame.thickness <= most, "must be at most half of the smallest side");
  return frame;
}

Gyroid build_gyroid(const Value& node) {
  const auto period = node.get<float>("size");
  return {period, node.get<std::optional<float>>("thickness").value_or(period / 20)};
}

Row<ShapeForm> platonic(std::string_view name, std::string_view help, Platonic::Kind kind) {
  return {name, help, {{"radius", positive(), "1", "From the centre to each corner."}}, [kind](const Value& node) {
            return Platonic{kind, node.get<float>("radius")};
          }};
}

Mandelbox build_mandelbox(const Value& node) {
  const Mandelbox box{node.get<float>("factor"), node.get<float>("fold"), node.get<float>("min_radius"),
                      node.get<float>("fixed_radius"), node.get<int>("iterations")};
  node["factor"].require(std::abs(box.factor) > 1, "must be above 1 or below -1");
  node["min_radius"].require(box.min_radius <= box.fixed_radius, "must be at most fixed_radius");
  return box;
}

Parameter iterations(const char* fallback, int least = 1) {
  return {"iterations", integer(least, limits::kIterations), fallback, "More give finer detail."};
}

}  // namespace

Group<ShapeForm> primitive_rows() {
  const Parameter height{"height", positive(), "1", "Its full extent along y."};
  const Parameter size{"size", vector(3, positive()), "1", "Its full extents."};
  const Parameter round{"round", non_negative(), "0", "The radius of its edges. The outer size is kept."};
  return {"Primitives",
          {},
          {
              {"plane", "The half-space below y = 0.", {}, [](const Value&) { return HalfSpace{}; }},
              {"sphere",
               "A ball.",
               {{"radius", positive(), "1", "Its radius."},
                {"shadow",
                 choice<Sphere::Shadow>({{"marched", Sphere::Shadow::marched},
                                         {"analytic", Sphere::Shadow::analytic},
                                         {"analytic_fast", Sphere::Shadow::analytic_fast}}),
                 "marched", "Whether its soft shadow is marched like any other, or found by one of two closed forms."}},
               [](const Value& node) {
                 return Sphere{node.get<float>("radius"), node.get<Sphere::Shadow>("shadow")};
               }},
              {"box", "A box, with sharp or round edges.", {size, round}, build_box},
              {"torus",
               "A ring about the y axis.",
               {{"radius", positive(), "1", "From the centre to the middle of the tube."},
                {"tube", positive(), "0.25", "The radius of the tube."}},
               [](const Value& node) {
                 return Torus{node.get<float>("radius"), node.get<float>("tube")};
               }},
              {"cylinder",
               "A cylinder, with sharp or round rims.",
               {{"radius", positive(), "0.5", "Its radius."}, height, round},
               build_cylinder},
              {"cone",
               "A cone, pointed or cut off.",
               {{"radius", non_negative(), "0.5", "At the bottom."},
                {"top_radius", non_negative(), "0", "At the top."},
                height},
               build_cone},
              {"capsule",
               "All that is within a radius of a line segment.",
               {{"from", vector(3), "[0, -0.5, 0]", "One end of the segment."},
                {"to", vector(3), "[0, 0.5, 0]", "The other."},
                {"radius", positive(), "0.25", "Its radius."}},
               [](const Value& node) {
                 return Capsule{node.get<vec3>("from"), node.get<vec3>("to"), node.get<float>("radius")};
               }},
              {"ellipsoid",
               "A ball with a radius for each axis.",
               {{"radii", vector(3, positive()), "[1, 0.5, 0.75]", "Along x, y and z."}},
               [](const Value& node) { return Ellipsoid{node.get<vec3>("radii")}; }},
              {"box_frame",
               "The twelve edges of a box, as square bars.",
               {size, {"thickness", positive(), kOptional, "Of the bars. By default, a tenth of the smallest side."}},
               build_frame},
              {"link",
               "A link of a chain, upright in the xy plane.",
               {{"radius", positive(), "0.3", "Of its round ends, to the middle of the tube."},
                {"tube", positive(), "0.1", "The radius of the tube."},
                {"length", non_negative(), "0.5", "Of its straight sides."}},
               [](const Value& node) {
                 return ChainLink{node.get<float>("radius"), node.get<float>("tube"), half(node, "length")};
               }},
              {"prism",
               "An upright prism on a regular polygon, with one edge toward -z.",
               {{"sides", integer(3, limits::kCorners), "6", "How many."},
                {"radius", positive(), "0.5", "From the axis to each upright edge."},
                height},
               [](const Value& node) {
                 return Prism{Star::regular_polygon(node.get<int>("sides"), node.get<float>("radius")),
                              half(node, "height")};
               }},
              {"pyramid",
               "A pyramid on a square base.",
               {{"size", positive(), "1", "The side of the base."}, height},
               [](const Value& node) {
                 return SquarePyramid{half(node, "size"), half(node, "height")};
               }},
              platonic("tetrahedron", "Four triangles, with a corner up.", Platonic::Kind::tetrahedron),
              platonic("octahedron", "Eight triangles, with the corners on the axes.", Platonic::Kind::octahedron),
              platonic("dodecahedron", "Twelve pentagons, with a face up.", Platonic::Kind::dodecahedron),
              platonic("icosahedron", "Twenty triangles, with a corner up.", Platonic::Kind::icosahedron),
              {"gyroid",
               "An endless curved sheet that parts two mazes. Intersect it with another shape.",
               {{"size", positive(), "1", "Its period."},
                {"thickness", positive(), kOptional, "Of the sheet. By default, a twentieth of the period."}},
               build_gyroid},
              {"terrain",
               "The endless solid below y = `height` x `map`(x, z).",
               {{"map", paint(number()), "{type: fbm, size: 4}", "Any texture, a 16-bit height map too."},
                {"height", number(), "1", "Of the surface where the map is 1."}},
               [](const Value& node) { return Terrain{.height = node.get<float>("height")}; }},
          }};
}

Group<ShapeForm> fractal_rows() {
  return {"Fractals",
          {},
          {
              {"mandelbulb",
               "The Mandelbulb, with y as its polar axis.",
               {{"power", number(2, 32), "8", "The exponent."}, iterations("8")},
               [](const Value& node) {
                 return Mandelbulb{node.get<float>("power"), node.get<int>("iterations")};
               }},
              {"mandelbox",
               "The Mandelbox. Its side is 4 x `fold`, times (`factor` + 1) / (`factor` - 1) if `factor` is positive.",
               {{"factor", number(-16, 16), "-1.5", "The scale of each iteration: above 1, or below -1."},
                {"fold", number(0.01, 100), "1", "Where the box fold reflects."},
                {"min_radius", number(0.001, 100), "0.5", "Within this, the sphere fold only magnifies."},
                {"fixed_radius", number(0.001, 100), "1", "The radius that the sphere fold inverts in."},
                iterations("12")},
               build_mandelbox},
              {"menger",
               "The Menger sponge.",
               {{"size", positive(), "1", "The side of the cube."}, iterations("4", 0)},
               [](const Value& node) {
                 return Menger{half(node, "size"), node.get<int>("iterations")};
               }},
              {"sierpinski",
               "The Sierpinski tetrahedron, with a corner up.",
               {{"radius", positive(), "1", "From the centre to each corner."}, iterations("5", 0)},
               [](const Value& node) {
                 return Sierpinski{node.get<float>("radius"), node.get<int>("iterations")};
               }},
              {"julia",
               "A slice of the quaternion Julia set of z^2 + c. The real axis is x.",
               {{"c", vector(4, number(-4, 4)), "[-0.2, 0.6, 0.2, 0.2]", "The constant, with its real part first."},
                iterations("10")},
               [](const Value& node) {
                 return Julia{node.get<vec4>("c"), node.get<int>("iterations")};
               }},
          }};
}

}  // namespace isomarch::table
