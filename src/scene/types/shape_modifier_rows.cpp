#include <cmath>

#include "scene/types/shape_rows.h"
#include "scene/types/texture_types.h"

namespace isomarch::table {
namespace {

// Makes the row of a warp that takes an angle. An angle of 0 changes nothing, so it builds a union of the one child.
template <typename Warp>
Row<ShapeForm> warp(std::string_view name, std::string_view help, const char* angle) {
  return {name, help, {{"angle", number(), angle, "Degrees for each unit of length."}}, [](const Value& node) {
            const double rate = radians(node.get<double>("angle"));
            return std::abs(rate) < 1 / limits::kMagnitude ? ShapeForm(Csg{}) : Warp{static_cast<float>(rate)};
          }};
}

enum class MirrorAxis { x = 0, y = 1, z = 2 };  // indices of a vector's parts

Mirror build_mirror(const Value& node) {
  Mirror mirror{glm::bvec3(false)};
  for (const MirrorAxis axis : node.get<std::vector<MirrorAxis>>("axes")) mirror.axes[static_cast<int>(axis)] = true;
  node["axes"].require(glm::any(mirror.axes), "must name an axis");
  return mirror;
}

Repeat build_repeat(const Value& node) {
  Repeat repeat{node.get<vec3>("spacing")};
  if (!node["count"].present()) return repeat;
  repeat.count = node.get<glm::ivec3>("count");
  for (int axis = 0; axis < 3; axis++) {
    node["count"].require(repeat.count[axis] > 0 || repeat.spacing[axis] == 0,
                          "must be at least 1 along an axis that has a spacing; leave it out for no end");
  }
  return repeat;
}

}  // namespace

Group<ShapeForm> modifier_rows() {
  return {
      "Changes to one child",
      {{"child", node(shape_types), kRequired, "The shape to change."}},
      {
          {"offset",
           "Moves the surface out, which rounds its edges, or in.",
           {{"distance", number(), "0.1", "Outward; negative for inward."}},
           [](const Value& node) { return Offset{node.get<float>("distance")}; }},
          {"shell",
           "Hollows the child out, to a wall that is centred on its surface.",
           {{"thickness", positive(), "0.05", "Of the whole wall."}},
           [](const Value& node) { return Shell{node.get<float>("thickness") / 2}; }},
          {"elongate",
           "Cuts the child through the origin, draws the pieces apart and fills the gaps.",
           {{"by", vector(3, non_negative()), "[1, 0, 0]", "How much longer it gets along each axis."}},
           [](const Value& node) { return Elongate{node.get<vec3>("by") / 2.0f}; }},
          warp<Twist>("twist", "Turns the child counter-clockwise about y as y grows.", "90"),
          warp<Bend>("bend", "Lays the child's x axis on a circle, counter-clockwise about z as x grows.", "45"),
          {"mirror",
           "The child together with its mirror images.",
           {{"axes",
             one_or_more(choice<MirrorAxis>({{"x", MirrorAxis::x}, {"y", MirrorAxis::y}, {"z", MirrorAxis::z}})), "[x]",
             "The coordinates whose signs are flipped."}},
           build_mirror},
          {"repeat",
           "The union of copies on a grid that is centred on the origin. They may overlap.",
           {{"spacing", vector(3, non_negative()), "[2, 0, 2]", "From one copy to the next; 0 leaves an axis alone."},
            {"count", vector(3, integer(0, limits::kCopies)), kOptional, "Along each axis. Without it, no end."}},
           build_repeat},
          {"ring",
           "The union of copies turned about y. They may overlap.",
           {{"count", integer(1, limits::kOverlappingCopies), "6", "How many."}},
           [](const Value& node) { return Ring{node.get<int>("count")}; }},
          {"displace",
           "Moves the surface out by `amount` x `texture`.",
           {{"texture", paint(number()), "{type: fbm, size: 0.4}", "Read at each point of space."},
            {"amount", number(), "0.1", "How far, where the texture is 1; negative for inward."}},
           [](const Value& node) { return Displace{.amount = node.get<float>("amount")}; }},
      }};
}

}  // namespace isomarch::table
