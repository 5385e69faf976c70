#include <fmt/core.h>

#include "scene/types/shape_rows.h"
#include "world/scatter.h"

namespace isomarch::table {
namespace {

Row<ShapeForm> for_row(const FamilyGetter& children) {
  // It blends its copies as a union does its children, by the same keys.
  const Group<ShapeForm> joins = join_rows(children);
  Parameters blending = joins.shared;
  std::erase_if(blending, [](const Parameter& key) { return key.name == "children"; });
  return {"for", "The union of `count` copies, whose expressions can tell them apart by the index.",
          loop_keys(node(children)) + blending, joins.rows.front().build};
}

Row<ShapeForm> scatter_row() {
  return {
      "scatter", "The union of copies at random places. Each one's origin is dropped from above onto another shape.",
      loop_keys(node(shape_types)) +
          Parameters{
              {"on", node(shape_types), "{type: plane}",
               "What they land on. It is not drawn, so put it among the objects too."},
              {"area", vector(2, non_negative()), kOptional,
               "The full extents along x and z, about the origin. By default, all of `on`, or 10 if that has no end."},
              {"spacing", non_negative(), "0", "The least distance between two origins, seen from above."},
              {"align", fraction(), "0", "0 leaves each copy upright, and 1 tilts its y axis to the surface's normal."},
              {"seed", integer(-2147483648.0, 4294967295.0), "0", "Picks other places."}},
      [](const Value&) { return Csg{}; }};
}

}  // namespace

Group<ShapeForm> shape_loop_rows() { return {"Loops", {}, {for_row(shape_types), scatter_row()}}; }
Group<ShapeForm> profile_loop_rows() { return {"Loops", {}, {for_row(profile_types)}}; }

std::vector<Placement> scatter_copies(const Value& node, const Shape& ground, int count) {
  const Scatter scatter{.count = count,
                        .area = node.get<std::optional<dvec2>>("area"),
                        .spacing = node.get<double>("spacing"),
                        .align = node.get<double>("align"),
                        .seed = static_cast<uint32_t>(node.get<int64_t>("seed"))};
  std::vector<Placement> places = scattered(scatter, ground);
  if (std::ssize(places) == count) return places;
  if (places.empty())
    node["on"].fail("no copy lands on it: it must lie under a good part of `area`, with open air above it");
  node["count"].fail(fmt::format("only {} of {} copies find a place on `on`; {}", places.size(), count,
                                 scatter.spacing > 0 ? "ask for fewer, a smaller `spacing` or a larger `area`"
                                                     : "it covers too little of `area`"));
}

}  // namespace isomarch::table
