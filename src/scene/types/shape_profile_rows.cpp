#include <algorithm>
#include <cmath>

#include "scene/types/shape_rows.h"

namespace isomarch::table {
namespace {

// A rectangle is built as a box that is as deep as its longer side, so that the faces across z are never the nearest.
Cuboid build_rectangle(const Value& node) {
  const vec2 half_size = node.get<vec2>("size") / 2.0f;
  const Cuboid box{{half_size, std::max(half_size.x, half_size.y)}, node.get<float>("round")};
  node["round"].require(box.round <= smallest(box.half_size), "must be at most half of the shorter side");
  return box;
}

Outline build_polygon(const Value& node) {
  const Value points = node["points"];
  return points.cached([&] {
    const auto corners = points.as<std::vector<vec2>>();
    dvec2 side(0);
    const bool has_area = std::ranges::any_of(corners, [&](const vec2& corner) {
      const dvec2 next = corner - corners.front();
      if (side == dvec2(0)) side = next;
      return side.x * next.y != side.y * next.x;
    });
    points.require(has_area, "must not all lie on one line");
    return Outline::polygon(corners);
  });
}

Star build_star(const Value& node) {
  const auto radius = node.get<float>("radius");
  const float inner_radius = node.get<std::optional<float>>("inner_radius").value_or(0.4f * radius);
  node["inner_radius"].require(inner_radius <= radius, "must be at most the radius");
  return Star::with_valleys_at(inner_radius, node.get<int>("points"), radius);
}

Group<ShapeForm> figure_rows() {
  return {
      "Figures",
      {},
      {
          {"circle",
           "A disc.",
           {{"radius", positive(), "0.5", "Its radius."}},
           [](const Value& node) { return Sphere{node.get<float>("radius")}; }},
          {"rectangle",
           "A rectangle, with sharp or round corners.",
           {{"size", vector(2, positive()), "1", "Its full extents."},
            {"round", non_negative(), "0", "The radius of its corners. The outer size is kept."}},
           build_rectangle},
          {"polygon",
           "Any outline of straight sides. Where it crosses itself, the even-odd rule says what is inside.",
           {{"points", list(vector(2), 3, limits::kCorners), "[[-0.5, -0.5], [0.5, -0.5], [0, 0.5]]",
             "Its corners, in either direction."}},
           build_polygon},
          {"ngon",
           "A regular polygon, with a corner up.",
           {{"sides", integer(3, limits::kCorners), "6", "How many."},
            {"radius", positive(), "0.5", "From the centre to each corner."}},
           [](const Value& node) { return Star::regular_polygon(node.get<int>("sides"), node.get<float>("radius")); }},
          {"star",
           "A star, with a tip up.",
           {{"points", integer(2, limits::kCorners), "5", "How many tips."},
            {"radius", positive(), "0.5", "From the centre to each tip."},
            {"inner_radius", positive(), kOptional, "To each valley. By default, 0.4 of the radius."}},
           build_star},
      }};
}

Extrude build_extrude(const Value& node) {
  const Extrude extrude{node.get<float>("height") / 2, node.get<float>("round")};
  node["round"].require(extrude.round <= extrude.half_height, "must be at most half of the height");
  return extrude;
}

}  // namespace

const Table<ShapeForm>& profile_types() {
  static const Table<ShapeForm> kTable(
      {.noun = "profile",
       .help = "A flat figure for `extrude` or `revolve`. Each is scaled, then rotated, then moved.",
       .common = {{"scale", vector(2, nonzero()), "1", "It may differ by axis, or be negative."},
                  {"rotate", number(), "0", "Degrees counter-clockwise."},
                  {"translate", vector(2), "0", "Where its centre goes."},
                  {"params", variables(Role::shape_params), kOptional,
                   "Values by name, for the expressions in this profile."}}},
      {figure_rows(), drawing_rows(), join_rows(profile_types), profile_loop_rows()});
  return kTable;
}

Shape build_profile(const Value& node) {
  const auto scale = node.get<dvec2>("scale");
  return {.form = profile_types().build(node),
          .placement = {{scale, std::max(std::abs(scale.x), std::abs(scale.y))},
                        {0, 0, node.get<double>("rotate")},
                        {node.get<dvec2>("translate"), 0}}};
}

Group<ShapeForm> swept_rows() {
  return {"Solids from profiles",
          {{"profile", node(profile_types), kRequired, "The flat figure."}},
          {
              {"extrude",
               "A profile drawn out along y. Its (x, y) becomes (x, -z), so that from above it is not mirrored.",
               {{"height", positive(), "1", "Its full extent along y."},
                {"round", non_negative(), "0", "The radius of its rims. The outer size is kept."}},
               build_extrude},
              {"revolve",
               "A profile turned about y, as on a lathe. What lies beyond the axis is left out.",
               {{"offset", number(), "0", "From the axis to the profile's origin."}},
               [](const Value& node) { return Revolve{node.get<float>("offset")}; }},
          }};
}

}  // namespace isomarch::table
